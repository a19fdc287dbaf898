import type { Queries, Query, Row, RunResult, TransactionOptions } from "./api.ts";
import { type CallerState, CallerTracker } from "./caller.ts";
import {
  type Dialect,
  type Engine,
  type Executor,
  type NotificationListener,
  plainStatement,
  type ResultMode,
  SENDER,
  type Statement,
  type Subscription,
} from "./engine.ts";
import { DbError } from "./errors.ts";
import { TRANSACTION_LIMIT_MS } from "./limits.ts";
import { type StatementObserver, statementObserver } from "./observer.ts";
import { quietIfGivenUp } from "./requester.ts";
import type { DatabaseFile } from "./sqlite/disk/database-file.ts";
import type { Composer } from "./statement/compose.ts";
import { splitScript } from "./statement/scan.ts";
import { ambientTransaction, runInTransaction } from "./transaction/ambient.ts";
import { ConnectionExecutor, misuseError } from "./transaction/connection.ts";
import { Transaction } from "./transaction/transaction.ts";

export const INTERNALS: unique symbol = Symbol.for("dyd.db");

/**
 * What dyd's other packages need from a handle. The handle may come from another installed version of this package, so
 * members are only ever added: none is renamed, removed or given a new meaning.
 */
export interface Internals {
  /** An identity for the transaction that a statement sent now would join, or undefined if there is none. */
  openTransaction(): object | undefined;
  /** Calls back when that transaction commits, or now if there is none. */
  afterCommit(callback: () => void): void;
  /** Subscribes to a PostgreSQL `notify` channel. Returns undefined on SQLite. */
  listen(channel: string, listener: NotificationListener): Subscription | undefined;
  /** A copy of this handle that tracks `last_insert_rowid()` and `changes()` for one caller. */
  forCaller(caller: CallerState): Queries;
  /** Like `get`, but returns the row without a promise when the read finished synchronously. */
  getSoon(text: string, values: unknown[]): unknown;
  /** Runs one statement for each list of values, all or none. */
  runEach(text: string, rows: readonly (readonly unknown[])[]): Promise<void>;
  /** A transaction without a time limit, which only `tx` itself joins. `prepare` is sent before its `begin`. */
  exclusively<T>(work: (tx: Queries) => Promise<T>, prepare?: string): Promise<T>;
  /** A value that is equal for handles opened with the same location, or undefined once this one is closed. */
  identity?(): unknown;
  /** Undefined on PostgreSQL. */
  file?: DatabaseFile | undefined;
  /** Shared by all the databases of this copy of the package. */
  observer: StatementObserver;
}

export function isDatabase(value: unknown): value is Queries {
  return typeof value === "object" && value !== null && INTERNALS in value;
}

/** Refuses a handle from a version of this package that lacks what `dependent` needs, before it can fail halfway. */
export function requireInternals(db: Queries, dependent: string, members: readonly (keyof Internals)[]): void {
  const internals = internalsOf(db);
  if (members.every((member) => member in internals)) return;
  const fix = `Install the version of @dyd/db that ${dependent} depends on; npm ls @dyd/db shows both.`;
  throw new DbError(
    "DYD_VERSION_MISMATCH",
    `This database comes from a @dyd/db that is too old for ${dependent}. ${fix}`,
  );
}

export function internalsOf(queries: Queries): Internals {
  return (queries as Handle)[INTERNALS]();
}

/** The methods of a database, a transaction and a connection. They differ only in where statements go. */
export class Handle implements Queries {
  readonly engine: Dialect;
  readonly #engine: Engine;
  readonly #composer: Composer;
  readonly #defaultExecutor: Executor;
  /** Undefined on the database's own handle, which all callers share. */
  readonly #caller: CallerState | undefined;
  readonly #tracker: CallerTracker | undefined;
  #internals: Internals | undefined;

  constructor(engine: Engine, composer: Composer, defaultExecutor: Executor, caller?: CallerState) {
    this.engine = engine.dialect;
    this.#engine = engine;
    this.#composer = composer;
    this.#defaultExecutor = defaultExecutor;
    this.#caller = caller;
    this.#tracker = caller || engine.dialect !== "sqlite" ? undefined : new CallerTracker();
  }

  all<T = Row>(query: Query, ...values: unknown[]): Promise<T[]> {
    return this.#send(query, values, "all") as Promise<T[]>;
  }

  get<T = Row>(query: Query, ...values: unknown[]): Promise<T | undefined> {
    return this.#send(query, values, "get") as Promise<T | undefined>;
  }

  run(query: Query, ...values: unknown[]): Promise<RunResult> {
    return this.#send(query, values, "run") as Promise<RunResult>;
  }

  async exec(script: string): Promise<void> {
    if (typeof script !== "string") throw new DbError("DYD_SQL_TEXT", "exec takes a string. Use run to bind values.");
    const statements = splitScript(script, this.engine).map(({ text, kind }) => plainStatement(text, kind));
    const executor = this.#currentExecutor();
    await this.#asCaller(executor, (caller) => {
      for (const statement of statements) this.#noteSender(statement).caller = caller;
      return this.#runScript(executor, statements);
    });
  }

  async #runScript(executor: Executor, statements: readonly Statement[]): Promise<void> {
    if (statements.every(({ kind }) => kind === "read" || kind === "write")) return await executor.batch(statements);
    const own = executor === this.#engine ? new ConnectionExecutor(this.#engine, Number.POSITIVE_INFINITY) : undefined;
    try {
      for (const statement of statements)
        await checkTransactionControl(own ?? executor, statement).query(statement, "run");
      if (own?.transaction) throw misuseError("The script has a begin without a commit, so that part was rolled back.");
    } finally {
      await own?.close();
    }
  }

  async transaction<T>(work: (tx: Queries) => T | PromiseLike<T>, options: TransactionOptions = {}): Promise<T> {
    const { timeout = TRANSACTION_LIMIT_MS, concurrent = false } = options;
    if (typeof work !== "function" || !(timeout > 0)) {
      throw misuseError("transaction takes a function, and perhaps a timeout in milliseconds above 0.");
    }
    return await this.#asCaller(this.#currentExecutor(), async (caller) => {
      const transaction = await this.#begin(timeout, concurrent);
      if (caller) transaction.caller = caller;
      return await transaction.commitOrRollBack(() =>
        runInTransaction(transaction, () => work(this.#handleFor(transaction))),
      );
    });
  }

  [INTERNALS](): Internals {
    return (this.#internals ??= {
      forCaller: (caller) => new Handle(this.#engine, this.#composer, this.#defaultExecutor, caller),
      getSoon: (text, values) => this.#start(text, values, "get"),
      openTransaction: () => this.#openTransaction(),
      afterCommit: (callback) => {
        const open = this.#openTransaction();
        if (!open) callback();
        else if (open instanceof Transaction) open.afterCommit.push(callback);
        else open.then(({ afterCommit }) => afterCommit.push(callback)).catch(() => {});
      },
      file: this.#engine.file,
      observer: statementObserver,
      identity: () => this.#engine.identity(),
      listen: (channel, listener) => this.#engine.listen?.(channel, listener),
      runEach: async (text, rows) => {
        this.#noteWrite();
        await this.#currentExecutor().batch(rows.map((row) => this.#composer.compose(text, row)));
      },
      exclusively: async (work, prepare) => {
        const transaction = await this.#begin(Number.POSITIVE_INFINITY, true, prepare);
        return await transaction.commitOrRollBack(() => work(this.#handleFor(transaction)));
      },
    });
  }

  #start(query: Query, values: unknown[], mode: ResultMode): unknown {
    const statement = this.#noteSender(this.#composer.compose(query, values));
    const executor = checkTransactionControl(this.#currentExecutor(), statement);
    if (statement.onlyReads) {
      const caller = this.#callerOn(executor);
      statement.caller = caller ?? this.#tracker?.current;
      const result = executor.query(statement, mode);
      return caller || !this.#tracker ? result : this.#tracker.afterRead(result);
    }
    return this.#asCaller(executor, (caller) => {
      statement.caller = caller;
      return Promise.resolve(executor.query(statement, mode));
    });
  }

  #noteSender(statement: Statement): Statement {
    if (statementObserver.sent && this.engine === "sqlite") statement[SENDER] = statementObserver.sent(statement.text);
    return statement;
  }

  #callerOn(executor: Executor): CallerState | undefined {
    return executor instanceof Transaction ? executor.caller : this.#caller;
  }

  #asCaller<T>(executor: Executor, write: (caller: CallerState | undefined) => Promise<T>): Promise<T> {
    const caller = this.#callerOn(executor);
    this.#noteWrite();
    return caller || !this.#tracker ? write(caller) : this.#tracker.write(write);
  }

  #noteWrite(): void {
    const requester = this.#caller?.requester;
    if (requester) requester.hasWritten = true;
  }

  #send(query: Query, values: unknown[], mode: ResultMode): Promise<unknown> {
    try {
      const result = this.#start(query, values, mode);
      return result instanceof Promise && this.#caller?.requester ? quietIfGivenUp(result) : Promise.resolve(result);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  /** Inside a transaction's callback every handle joins it. Waiting for it instead would be a deadlock. */
  #currentExecutor(): Executor {
    const ambient = ambientTransaction(this.#engine);
    const defaultExecutor = this.#defaultExecutor;
    return ambient && (!(defaultExecutor instanceof Transaction) || ambient.isWithin(defaultExecutor))
      ? ambient
      : defaultExecutor;
  }

  #openTransaction(): Transaction | Promise<Transaction> | undefined {
    const executor = this.#currentExecutor();
    if (executor instanceof ConnectionExecutor) return executor.transaction;
    return executor instanceof Transaction ? executor : undefined;
  }

  async #begin(timeout: number, concurrent: boolean, prepare?: string): Promise<Transaction> {
    const open = this.#openTransaction();
    if (open) return await (open instanceof Transaction ? open : await open).nest();
    return await Transaction.begin(this.#engine, timeout, {
      concurrent,
      prepare: prepare ? plainStatement(prepare) : undefined,
    });
  }

  #handleFor(transaction: Transaction): Handle {
    return new Handle(this.#engine, this.#composer, transaction, transaction.caller);
  }
}

/** Refuses transaction control on a shared executor, where a `begin` would capture other callers' statements. */
function checkTransactionControl(executor: Executor, { kind }: Statement): Executor {
  if (kind === "read" || kind === "write" || kind === "standalone" || executor instanceof ConnectionExecutor)
    return executor;
  if (kind === "savepoint" && executor instanceof Transaction) return executor;
  throw misuseError(
    `This handle cannot send ${kind}. Use db.transaction(…), or a connection of your own: ctx.dbConn() or db.connect().`,
  );
}
