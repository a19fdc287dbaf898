import { DbError } from "../errors.ts";

/** The version of the tables that dyd keeps in a database. docs/storage-format.md describes it. */
export const FORMAT_VERSION = 1;

export const READ_FORMAT = "select max(version) as version from dyd_format";

/** Refuses a database whose tables this release might misread or damage. */
export function checkFormat(row: unknown, database: string): void {
  const { version } = row as { version: number | null };
  if ((version ?? 0) <= FORMAT_VERSION) return;
  const message = `${database} was written by a newer dyd: its format is ${version}, and this one reads up to ${FORMAT_VERSION}. Upgrade dyd.`;
  throw new DbError("DYD_DB_TOO_NEW", message);
}
