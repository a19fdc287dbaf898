import type { ResultMode, Statement } from "../../engine.ts";
import { addToCache } from "../../limits.ts";
import { observeBlocking } from "../../observer.ts";
import type { SqliteConnection } from "../connection.ts";
import { codeOf } from "../failure.ts";
import type { Prepared } from "../prepared.ts";
import { ThreadPool } from "../threads/pool.ts";
import { CostEstimator } from "./cost-estimator.ts";

/** A read that blocks the event loop for this long moves to a thread. */
const SLOW_MS = 25;
const QUICK_MS = 5;
/** A trip to a thread costs about 0.1 ms, so a read comes back once its needless trips have cost as much as its stall. */
const TRIPS_FOR_A_MS = 10;
/** Below this, a pause of the whole process may be the cause, so the read is timed again on a thread. */
const CERTAINLY_SLOW_MS = 250;

/** Runs quick reads at once, and those that are or may be slow on threads. Either way a read sees every commit so far. */
export class Reader {
  readonly connection: SqliteConnection;
  private estimator: CostEstimator;
  private readonly threads: ThreadPool;
  /** The reads that have been slow, with how many more times each must be quick before it runs in place again. */
  private readonly slow = new Map<string, { trips: number }>();

  constructor(connection: SqliteConnection, isLost: () => boolean) {
    this.connection = connection;
    this.estimator = new CostEstimator(connection);
    this.threads = new ThreadPool(connection, isLost);
  }

  /** Applies the pragmas that were set on the writer, to this connection and to the threads. */
  applySettings(settings: string): void {
    if (!this.connection.applySettings(settings)) return;
    this.threads.settings = settings;
    this.estimator = new CostEstimator(this.connection);
  }

  read(prepared: Prepared, statement: Statement, mode: ResultMode): unknown {
    const start = performance.now();
    if (this.mayBeSlow(statement, mode, start)) return this.readOnThread(statement, mode);
    try {
      return observeBlocking(statement, prepared, mode);
    } finally {
      const ms = performance.now() - start;
      if (ms > SLOW_MS) this.noteSlow(statement, mode, ms);
    }
  }

  async close(): Promise<void> {
    await this.threads.close();
    this.connection.native.close();
  }

  private readOnThread(statement: Statement, mode: ResultMode): Promise<unknown> {
    return this.threads.run(statement, mode).then(({ result, ms }) => {
      const slow = this.slow.get(statement.text);
      if (slow && ms > SLOW_MS) slow.trips = Math.max(slow.trips, ms * TRIPS_FOR_A_MS);
      else if (slow && ms < QUICK_MS && --slow.trips <= 0) this.slow.delete(statement.text);
      return result;
    });
  }

  private mayBeSlow(statement: Statement, mode: ResultMode, now: number): boolean {
    try {
      return this.slow.has(statement.text) || this.estimator.mayBeSlow(statement, mode, now);
    } catch (error) {
      // A table was just dropped or altered. If that affects the read, the read reports the error itself.
      if (codeOf(error) === "SQLITE_ERROR") return true;
      throw error;
    }
  }

  private noteSlow(statement: Statement, mode: ResultMode, ms: number): void {
    addToCache(this.slow, statement.text, { trips: ms * TRIPS_FOR_A_MS });
    if (ms > CERTAINLY_SLOW_MS) return;
    this.threads.run({ ...statement, caller: undefined }, mode).then(
      (again) => again.ms < QUICK_MS && this.slow.delete(statement.text),
      () => {},
    );
  }
}
