import type { Connection, Database, Queries, Query, Row, RunResult, TransactionOptions } from "./api.ts";
import { newCallerState } from "./caller.ts";
import { INTERNALS, type Internals, internalsOf } from "./handle.ts";
import type { Requester } from "./requester.ts";

/**
 * One caller's view of a database. Each statement goes to the handle that `currentHandle` returns at that moment, such
 * as a request's open transaction, or else to the database itself.
 */
export class DelegatingDatabase implements Database {
  readonly #db: Database;
  readonly #currentHandle: () => Queries | undefined;
  readonly #caller = newCallerState();
  #own: Queries | undefined;

  constructor(db: Database, currentHandle: () => Queries | undefined, requester?: Requester) {
    this.#caller.requester = requester;
    this.#db = db;
    this.#currentHandle = currentHandle;
  }

  get engine(): Queries["engine"] {
    return this.#db.engine;
  }

  get #target(): Queries {
    return this.#currentHandle() ?? (this.#own ??= internalsOf(this.#db).forCaller(this.#caller));
  }

  all<T = Row>(query: Query, ...values: unknown[]): Promise<T[]> {
    return this.#target.all<T>(query, ...values);
  }

  get<T = Row>(query: Query, ...values: unknown[]): Promise<T | undefined> {
    return this.#target.get<T>(query, ...values);
  }

  run(query: Query, ...values: unknown[]): Promise<RunResult> {
    return this.#target.run(query, ...values);
  }

  exec(script: string): Promise<void> {
    return this.#target.exec(script);
  }

  transaction<T>(work: (tx: Queries) => T | PromiseLike<T>, options?: TransactionOptions): Promise<T> {
    return this.#target.transaction(work, options);
  }

  connect(): Connection {
    const connection = this.#db.connect();
    return Object.assign(internalsOf(connection).forCaller(this.#caller), connection);
  }

  backup(path: string): Promise<void> {
    return this.#db.backup(path);
  }

  close(): Promise<void> {
    return this.#db.close();
  }

  [INTERNALS](): Internals {
    return internalsOf(this.#target);
  }
}
