import { Sqlite } from "../lib/sqlite.js";

let select;

export function sortedNotes() {
  select ??= new Sqlite(process.env.DB).prepare("select id, body from notes");
  return select.all().sort((a, b) => (a.body < b.body ? -1 : 1));
}
