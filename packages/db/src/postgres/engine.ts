import type { Engine, Lease, NotificationListener, ResultMode, Statement, Subscription } from "../engine.ts";
import { closedError, DbError } from "../errors.ts";
import { WAIT_LIMIT_MS, withinWaitLimit } from "../limits.ts";
import { requesterOf } from "../requester.ts";
import { mask } from "../statement/scan.ts";
import { AbandonedReads } from "./abandoned-reads.ts";
import { isSerializationFailure, waitedTooLong } from "./failure.ts";
import { leaseOf } from "./lease.ts";
import { Pool } from "./pool.ts";
import { PostgresSubscription } from "./subscription.ts";
import { type PostgresAddress, parsePostgresUrl } from "./url.ts";

/** Statements that work the same inside a transaction, and cannot commit a part of their work. */
const PLAIN = /^[\s(]*(?:insert|update|delete|merge|truncate|with|select)\b/i;
const TAKES_LOCKS = /\b(?:insert|update|delete|merge|truncate|share|pg_advisory_xact_lock)\b/i;

export function needsPgDump(): DbError {
  return new DbError(
    "DYD_BACKUP",
    "dyd backs up and restores only SQLite. For PostgreSQL, use pg_dump and pg_restore.",
  );
}

/**
 * The PostgreSQL engine. Transactions run one at a time, as on SQLite, so that a read followed by an update is safe.
 */
export class PostgresEngine implements Engine {
  readonly dialect = "postgres";
  private readonly name: string;
  private readonly address: PostgresAddress;
  private readonly subscriptions: PostgresSubscription[] = [];
  private readonly pool: Pool;
  private readonly abandonedReads: AbandonedReads;
  private readonly unfinished = new Set<Promise<unknown>>();
  private lastTransaction: Promise<unknown> = Promise.resolve();
  private closed = false;

  constructor(url: string) {
    const address = parsePostgresUrl(url);
    this.address = address;
    this.name = address.name;
    this.pool = new Pool(address);
    this.abandonedReads = new AbandonedReads(this.pool);
  }

  identity(): unknown {
    return this.closed ? undefined : this.name;
  }

  async query(statement: Statement, mode: ResultMode): Promise<unknown> {
    const finish = this.trackWork();
    try {
      return await retrySerializationFailures([statement], () => this.queryOnce(statement, mode));
    } finally {
      finish();
    }
  }

  async batch(statements: readonly Statement[]): Promise<void> {
    await retrySerializationFailures(statements, async () =>
      runAndCommit(await this.lease(true), async (lease) => {
        for (const statement of statements) await lease.query(statement, "run");
      }),
    );
  }

  async lease(concurrent: boolean): Promise<Lease> {
    const finish = this.trackWork();
    try {
      if (!concurrent) await this.waitForEarlierTransactions(finish.done);
      return leaseOf(await this.pool.acquire(), concurrent, finish);
    } catch (error) {
      finish();
      throw error;
    }
  }

  listen(channel: string, listener: NotificationListener): Subscription {
    if (this.closed) throw closedError();
    const subscription = new PostgresSubscription(this.address, channel, listener);
    this.subscriptions.push(subscription);
    return subscription;
  }

  backup(): Promise<void> {
    return Promise.reject(needsPgDump());
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const subscription of this.subscriptions) subscription.stop();
    await withinWaitLimit(Promise.all(this.unfinished).then(() => this.pool.close()));
  }

  private async queryOnce(statement: Statement, mode: ResultMode): Promise<unknown> {
    const requester = requesterOf(statement);
    if (requester && !takesLocks(statement)) return await this.abandonedReads.query(statement, mode, requester);
    if (requester) requester.hasWritten = true;
    const connection = await this.pool.acquire();
    if (connection.session.waitsUnbounded && TAKES_LOCKS.test(statement.text) && isPlain(statement)) {
      return await runAndCommit(
        leaseOf(connection, true, () => {}),
        (lease) => lease.query(statement, mode),
      );
    }
    try {
      return await connection.query(statement, mode);
    } finally {
      connection.release();
    }
  }

  /** Registers work that `close` must wait for. Call the returned function when the work is done. */
  private trackWork(): (() => void) & { done: Promise<void> } {
    if (this.closed) throw closedError();
    let resolve!: () => void;
    const done = new Promise<void>((settle) => (resolve = settle));
    this.unfinished.add(done);
    const finish = (): void => {
      this.unfinished.delete(done);
      resolve();
    };
    return Object.assign(finish, { done });
  }

  /** Queues in this process before taking a connection, so that waiting transactions leave the pool free for reads. */
  private async waitForEarlierTransactions(done: Promise<void>): Promise<void> {
    const before = this.lastTransaction;
    this.lastTransaction = before.then(() => done);
    if (!(await withinWaitLimit(before))) throw waitedTooLong(this.name, "another transaction");
  }
}

/** The first test is the quick one, and the second leaves out words in strings and comments. */
function takesLocks({ text }: Statement): boolean {
  return TAKES_LOCKS.test(text) && TAKES_LOCKS.test(mask(text, "postgres"));
}

function isPlain({ text }: Statement): boolean {
  return PLAIN.test(mask(text, "postgres"));
}

async function runAndCommit<T>(lease: Lease, work: (lease: Lease) => Promise<T>): Promise<T> {
  try {
    await lease.begin();
    const result = await work(lease);
    await lease.commit();
    return result;
  } finally {
    await lease.release();
  }
}

/**
 * Retries after a serialization failure. If the database defaults to a higher isolation level, concurrent writes to one
 * row fail instead of waiting for each other.
 */
async function retrySerializationFailures<T>(statements: readonly Statement[], attempt: () => Promise<T>): Promise<T> {
  for (let deadline: number | undefined; ; ) {
    try {
      return await attempt();
    } catch (error) {
      deadline ??= Date.now() + WAIT_LIMIT_MS;
      if (!isSerializationFailure(error) || Date.now() > deadline || !statements.every(isPlain)) throw error;
    }
  }
}
