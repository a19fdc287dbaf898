import type { Queries } from "./api.ts";
import type { CallerState } from "./caller.ts";
import type { DatabaseFile } from "./sqlite/disk/database-file.ts";

export type Dialect = Queries["engine"];

/** A `read` may still write, as `with … insert` does. A `standalone` statement cannot run inside a transaction. */
export type StatementKind = "read" | "write" | "standalone" | "begin" | "commit" | "rollback" | "savepoint";

/** A symbol, so that it is left out when a statement is copied to a thread. */
export const SENDER: unique symbol = Symbol("sender");

/** One statement in the engine's dialect, with values that its driver accepts. */
export interface Statement {
  text: string;
  kind: StatementKind;
  values: unknown[];
  /** Set where the text shows that it cannot write. */
  onlyReads?: boolean;
  /** The caller whose `last_insert_rowid()` and `changes()` this statement reads and sets. */
  caller?: CallerState;
  /** What `statementObserver.sent` returned for it. */
  [SENDER]?: unknown;
}

/** The shape of a result, named after the method that was called. */
export type ResultMode = "all" | "get" | "run";

/** Runs statements. An engine, a transaction and a connection are each an executor. */
export interface Executor {
  /** Gives a promise, or the result itself if it needed no waiting. */
  query(statement: Statement, mode: ResultMode): unknown;
  /** Runs all of the statements or none. */
  batch(statements: readonly Statement[]): Promise<void>;
}

/** Exclusive use of a connection that can write. */
export interface Lease {
  /** Rejects once the engine has ended the transaction by itself, so that nothing slips into autocommit. */
  query(statement: Statement, mode: ResultMode): Promise<unknown>;
  /** `text` is the caller's own `begin`, which may name an isolation level. */
  begin(text?: string, timeout?: number): Promise<void>;
  commit(): Promise<void>;
  /** Rolls back what is not committed, and gives the connection back. It never rejects. */
  release(): Promise<void>;
}

export interface NotificationListener {
  onMessage(payload: string): void;
  /** Messages may have been missed: the connection was lost, could not be made, or is back. */
  onGap(): void;
  /** Listening failed, and is being tried again. A cause is told once, until listening has succeeded. */
  onFailure?(cause: string): void;
}

export interface Subscription {
  /** Resolves once the first attempt to listen has succeeded or failed. */
  ready: Promise<void>;
  /**
   * The `application_name` of the listening session, unless a pooler is in between. Other processes look for it in
   * `pg_stat_activity` to tell that this one is alive.
   */
  sessionName: string;
  stop(): void;
}

/** What differs between SQLite and PostgreSQL. As an executor, an engine runs each statement in autocommit mode. */
export interface Engine extends Executor {
  readonly dialect: Dialect;
  readonly file?: DatabaseFile;
  /** Waits until no other transaction is open. PostgreSQL skips the wait if `concurrent` is set; SQLite cannot. */
  lease(concurrent: boolean): Promise<Lease>;
  /** See `Internals.identity`. */
  identity(): unknown;
  listen?(channel: string, listener: NotificationListener): Subscription;
  backup(path: string): Promise<void>;
  close(): Promise<void>;
}

export function plainStatement(text: string, kind: StatementKind = "write"): Statement {
  return { text, kind, values: [] };
}

/** The database's clock in milliseconds since 1970, as SQL. Machines that share a database then share a time. */
export const NOW: Record<Dialect, string> = {
  sqlite: "cast(round(unixepoch('subsec') * 1000) as integer)",
  postgres: "(extract(epoch from statement_timestamp()) * 1000)::bigint",
};
