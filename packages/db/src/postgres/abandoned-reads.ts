import type { ResultMode, Statement } from "../engine.ts";
import { isUnwanted, type Requester } from "../requester.ts";
import { HiddenWrites } from "./hidden-writes.ts";
import type { Pool, PooledConnection } from "./pool.ts";

const CHECK_MS = 50;
/** The server ignores a cancel that overtakes its statement, so it is sent again. */
const REPEAT_MS = 1000;
const QUERY_CANCELED = "57014";

interface RunningRead {
  requester: Requester;
  connection: PooledConnection;
  cancelling?: Promise<void>;
  nextCancelAt: number;
}

/** Runs reads whose requester may leave, and takes their connections back once it has left and others wait for one. */
export class AbandonedReads {
  private readonly pool: Pool;
  private readonly hiddenWrites = new HiddenWrites();
  private readonly running = new Set<RunningRead>();
  /** Runs only while statements wait for the pool. */
  private timer: NodeJS.Timeout | undefined;

  constructor(pool: Pool) {
    this.pool = pool;
    pool.onWait = () => (this.timer ??= setInterval(() => this.check(), CHECK_MS).unref());
  }

  async query(statement: Statement, mode: ResultMode, requester: Requester): Promise<unknown> {
    const { text } = statement;
    const acquiring = this.pool.acquire();
    const hasWaited = this.pool.hasWaiters;
    if (this.hiddenWrites.in(text)) requester.hasWritten = true;
    const connection = await acquiring.catch((error: unknown) => {
      throw hasWaited && this.hiddenWrites.in(text) === false && isUnwanted(requester) ? requester.giveUp() : error;
    });
    const read: RunningRead = { requester, connection, nextCancelAt: 0 };
    try {
      if (this.hiddenWrites.in(text) ?? (await this.hiddenWrites.lookUp(text, connection))) requester.hasWritten = true;
      if ((hasWaited || this.pool.hasWaiters) && isUnwanted(requester)) throw requester.giveUp();
      this.running.add(read);
      return await connection.query(statement, mode);
    } catch (error) {
      throw read.cancelling && (error as { code?: string }).code === QUERY_CANCELED ? requester.giveUp() : error;
    } finally {
      this.running.delete(read);
      // A cancel may arrive late, so the connection runs nothing more. A pooler needs it open until the cancel is through.
      if (read.cancelling) await read.cancelling;
      connection.release(read.cancelling !== undefined);
    }
  }

  private check(): void {
    if (!this.pool.hasWaiters) {
      clearInterval(this.timer);
      this.timer = undefined;
      return;
    }
    for (const read of this.running) {
      if (performance.now() < read.nextCancelAt || !isUnwanted(read.requester)) continue;
      read.nextCancelAt = Number.POSITIVE_INFINITY;
      read.cancelling = read.connection.cancel().then(() => {
        read.nextCancelAt = performance.now() + REPEAT_MS;
      });
    }
  }
}
