import { isFilePath, isPostgresUrl } from "../database.ts";
import type { Dialect } from "../engine.ts";
import { DbError } from "../errors.ts";
import { mask, splitScript } from "../statement/scan.ts";
import { runOnPostgres } from "./postgres.ts";
import { badStatement, stopped } from "./refusals.ts";
import { runOnSqlite } from "./sqlite.ts";
import type { ConsoleStatement, ResultPart, RunOptions } from "./types.ts";

/** What lasts only as long as the connection, or would take the commit out of dyd's hands. */
const POINTLESS = /^(?:attach|detach|prepare\s+transaction)\b/i;

/**
 * Runs one statement that a person typed, on a connection of its own, and creates no database. Rows are fetched only as
 * they are asked for. A write commits once its last row has been taken, so leaving the loop early rolls it back.
 * SQLite cannot be interrupted: after a stop, its thread goes on until the next batch of rows or the statement's end.
 */
export function runStatement(location: string, text: string, options: RunOptions): AsyncGenerator<ResultPart> {
  const { write = false, signal = new AbortController().signal } = options;
  if (signal.aborted) throw stopped(false);
  if (isPostgresUrl(location)) return runOnPostgres(location, onlyStatement(text, "postgres", write), signal);
  if (isFilePath(location)) return runOnSqlite(location, onlyStatement(text, "sqlite", write), signal);
  throw new DbError("DYD_BAD_SETTING", "sql needs a database (--db) that is a SQLite file or a postgres:// URL.");
}

/** The count is for a clear message. Each engine also refuses a second statement by itself. */
function onlyStatement(script: string, dialect: Dialect, write: boolean): ConsoleStatement {
  const [first, ...others] = splitScript(script, dialect);
  if (!first) throw badStatement("The statement is empty.");
  if (others.length > 0) throw badStatement(`Give one statement, not ${others.length + 1}. None was run.`);
  if (script.includes("\0")) throw badStatement("The statement holds a NUL character.");
  const { text, kind } = first;
  const masked = mask(text, dialect);
  if (POINTLESS.test(masked) || !["read", "write", "standalone"].includes(kind)) {
    const word = /\w+/.exec(masked)?.[0];
    throw badStatement(`${word} is of no use here: each statement has a connection and a transaction of its own.`);
  }
  return { text, masked, write, standsAlone: write && kind === "standalone" };
}
