import type { ResultMode, Statement } from "../../engine.ts";
import { DbError } from "../../errors.ts";
import { MAX_READER_THREADS, MAX_WAITING_READS, WAIT_LIMIT_MS, withinWaitLimit } from "../../limits.ts";
import { statementObserver } from "../../observer.ts";
import { isUnwanted, type Requester, requesterOf } from "../../requester.ts";
import { CONNECTION_PRAGMAS, type SqliteConnection } from "../connection.ts";
import { retryWhileBusy } from "../failure.ts";
import { SqliteThread, type TimedResult } from "./thread.ts";

interface QueuedRead {
  text: string;
  requester: Requester | undefined;
  fail(error: Error): void;
  /** Without a thread, the read runs on the main thread. */
  begin(thread: SqliteThread | undefined): void;
}

/** Reader threads, started as they are needed, and the reads that wait for one. */
export class ThreadPool {
  /** Pragmas that a thread runs before its next read. */
  settings = "";
  private readonly mainConnection: SqliteConnection;
  private readonly path: string;
  /** A thread opens the path, so it is of no use once the path names another file or none. */
  private readonly isLost: () => boolean;
  private readonly busy = new Map<SqliteThread, string>();
  private readonly unfinished = new Set<Promise<unknown>>();
  private idle: SqliteThread[] = [];
  private waiting: QueuedRead[] = [];
  private starting: Promise<void> | undefined;
  private noStartBefore = 0;

  constructor(mainConnection: SqliteConnection, isLost: () => boolean) {
    this.mainConnection = mainConnection;
    this.isLost = isLost;
    this.path = mainConnection.native.name;
  }

  async run(statement: Statement, mode: ResultMode): Promise<TimedResult> {
    const running = this.runQueued(statement, mode);
    this.unfinished.add(running);
    try {
      return await running;
    } finally {
      this.unfinished.delete(running);
    }
  }

  async close(): Promise<void> {
    await withinWaitLimit(Promise.allSettled(this.unfinished));
    this.noStartBefore = Infinity;
    await this.starting;
    await Promise.all([...this.idle.splice(0), ...this.busy.keys()].map((thread) => thread.end()));
  }

  private async runQueued(statement: Statement, mode: ResultMode): Promise<TimedResult> {
    const thread = await this.acquireThread(statement.text, requesterOf(statement));
    const start = performance.now();
    try {
      return await retryWhileBusy(this.path, () =>
        thread && !this.isLost()
          ? thread.run(statement, mode, this.settings)
          : { result: this.mainConnection.query(statement, mode), ms: Infinity },
      );
    } finally {
      if (thread) statementObserver.ran?.(statement.text, performance.now() - start);
      if (thread && this.busy.delete(thread)) this.idle.push(thread);
      this.advance();
    }
  }

  private acquireThread(text: string, requester: Requester | undefined): Promise<SqliteThread | undefined> {
    if (this.waiting.length >= MAX_WAITING_READS) this.dropUnwanted();
    if (this.waiting.length >= MAX_WAITING_READS) throw this.overloaded(`${MAX_WAITING_READS} more are waiting`);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.waiting = this.waiting.filter((other) => other !== read);
        reject(
          isUnwanted(requester)
            ? requester.giveUp()
            : this.overloaded(`this one has waited for ${WAIT_LIMIT_MS / 1000} s`),
        );
      }, WAIT_LIMIT_MS);
      const begin = (thread: SqliteThread | undefined): void => {
        clearTimeout(timer);
        resolve(thread);
      };
      const fail = (error: Error): void => {
        clearTimeout(timer);
        reject(error);
      };
      const read = { text, requester, begin, fail };
      this.waiting.push(read);
      this.advance();
    });
  }

  /** A read that has begun cannot be interrupted, but one that waits need not begin. */
  private dropUnwanted(): void {
    this.waiting = this.waiting.filter(({ requester, fail }) => {
      if (!isUnwanted(requester)) return true;
      fail(requester.giveUp());
      return false;
    });
  }

  private advance(): void {
    // Only reads that compete for the threads are dropped.
    if (this.waiting.length > 1 || this.waiting.length + this.busy.size >= MAX_READER_THREADS) this.dropUnwanted();
    this.idle = this.idle.filter(({ ended }) => !ended);
    while (this.idle.length > 0) {
      // One statement never gets every thread, so a popular slow report cannot block other reads.
      const running = [...this.busy.values()];
      const dominantText = running.length === MAX_READER_THREADS - 1 && new Set(running).size === 1 && running[0];
      const index = this.waiting.findIndex(({ text }) => text !== dominantText);
      if (index < 0) return;
      const [read] = this.waiting.splice(index, 1) as [QueuedRead];
      const thread = this.idle.pop() as SqliteThread;
      this.busy.set(thread, read.text);
      read.begin(thread);
    }
    // One thread is kept spare, since starting a thread takes longer than a quick read should wait.
    if (this.starting || this.busy.size >= MAX_READER_THREADS || this.busy.size + this.waiting.length === 0) return;
    if (performance.now() >= this.noStartBefore) this.starting = this.addThread();
    else if (this.busy.size === 0) for (const read of this.waiting.splice(0)) read.begin(undefined);
  }

  private async addThread(): Promise<void> {
    try {
      // In two steps, since `idle` is another array by the time that the thread is ready.
      const thread = await SqliteThread.start({ path: this.path, readonly: true, setUp: CONNECTION_PRAGMAS });
      this.idle.push(thread);
    } catch (error) {
      if (this.noStartBefore === 0)
        process.emitWarning(`Slow reads run on the main thread, since no other starts: ${error}`);
      this.noStartBefore = Math.max(this.noStartBefore, performance.now() + WAIT_LIMIT_MS);
    }
    this.starting = undefined;
    this.advance();
  }

  private overloaded(detail: string): DbError {
    const message = `${this.path} is busy with slow reads, and ${detail}. Give the slow statements an index.`;
    return new DbError("DYD_DB_BUSY", message);
  }
}
