import { join } from "node:path";
import { makeFolder } from "./folder.ts";

export const ENGINES = ["sqlite"];

/** The location of a new, empty database. */
export async function newDatabase(_engine) {
  return join(makeFolder(), "test.db");
}
