import type { Queries } from "@dyd/db";
import type { Stored } from "./values.ts";

/** How one engine keeps the table: the parts of the SQL, and of the values, that differ. */
export interface Layout {
  /** The database's clock, in milliseconds since 1970. */
  now: string;
  /** The condition that a key matches the pattern `?` as SQLite's LIKE would have it. */
  like: string;
  /** In an upsert where `old` is the row that exists: whether it holds a number, and that plus the new row's. */
  holdsNumber: string;
  sum: string;
  /** That sum as the `value` column keeps it. */
  storedSum: string;
  /** Creates the table, or adds what a table made elsewhere lacks. */
  prepare(tx: Queries, table: string, columns: ReadonlyMap<string, string>): Promise<void>;
  toColumns(stored: Stored): Stored;
  fromColumns(row: Stored): Stored;
}

export const SQLITE: Layout = {
  now: "cast(round(unixepoch('subsec') * 1000) as integer)",
  like: "key like ?",
  holdsNumber: "old.kind = 'number' or (old.kind is null and typeof(old.value) in ('integer', 'real'))",
  sum: "old.value + excluded.value",
  storedSum: "old.value + excluded.value",
  async prepare(tx, table, columns) {
    if (columns.size === 0) {
      await tx.run(
        `create table ${table} (key text primary key on conflict replace, value, kind text, expires integer)`,
      );
      return;
    }
    // A declared type would turn numbers into text, or text into numbers.
    if (!/^(?:|blob)$/.test(columns.get("value") as string)) {
      await tx.exec(`alter table ${table} add column dyd_value; update ${table} set dyd_value = value;
        alter table ${table} drop column value; alter table ${table} rename column dyd_value to value`);
    }
    if (!columns.has("kind")) await tx.run(`alter table ${table} add column kind text`);
    if (!columns.has("expires")) await tx.run(`alter table ${table} add column expires integer`);
  },
  toColumns: (stored) => stored,
  fromColumns: (row) => row,
};
