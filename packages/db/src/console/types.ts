/**
 * A value as the database holds it. SQLite's integers are bigints, and its reals are numbers. PostgreSQL's numbers and
 * JSON keep the server's own spelling, which nothing rounds, and its other types are text.
 */
export type Cell = null | boolean | bigint | number | string | Uint8Array | { numeral: string } | { json: string };

/** `columns` comes first, if the statement gives rows. `done` comes last, and after the commit. */
export type ResultPart =
  | { type: "columns"; names: string[]; mayWrite: boolean }
  | { type: "rows"; rows: Cell[][] }
  | { type: "done"; mayWrite: boolean; changes: number | undefined };

export interface RunOptions {
  /** Without this, nothing can change. */
  write?: boolean;
  signal?: AbortSignal;
}

/** One statement that is ready to run. */
export interface ConsoleStatement {
  text: string;
  /** The text with comments and all that is quoted blanked. */
  masked: string;
  write: boolean;
  /** Whether it writes and cannot be in a transaction, as `vacuum`. */
  standsAlone: boolean;
}

/** A batch of rows ends at whichever of these it reaches first. */
export const BATCH = { rows: 1000, bytes: 1 << 20 };
