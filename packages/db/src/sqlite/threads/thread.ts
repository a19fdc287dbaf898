import { dirname } from "node:path";
import type { Worker } from "node:worker_threads";
import type { Row } from "../../api.ts";
import type { ResultMode, Statement } from "../../engine.ts";
import { DbError } from "../../errors.ts";
import { backUp } from "../backup.ts";
import { type SqliteDriver, sqliteDriver } from "../driver.ts";
import type { BackupRequest, QueryRequest, ThreadOptions, ThreadResponse } from "./messages.ts";

/** A statement's result, and how long SQLite took over it. */
export interface TimedResult {
  result: unknown;
  ms: number;
}

const IDLE_MS = 30_000;

let busyThreads = 0;

/** Whether a thread is inside SQLite. Nothing can interrupt it there, and `process.exit` would wait for it. */
export function threadsAreBusy(): boolean {
  return busyThreads > 0;
}

/** A connection on a thread of its own, for one statement at a time. It ends once it has been idle for a while. */
export class SqliteThread {
  ended = false;
  private readonly driver: SqliteDriver;
  private readonly worker: Worker;
  private readonly exited: Promise<unknown>;
  private idleTimer: NodeJS.Timeout | undefined;
  private waiting: { resolve(message: unknown): void; reject(error: unknown): void } | undefined;

  private constructor(options: Omit<ThreadOptions, "addon">) {
    this.driver = sqliteDriver(dirname(options.path));
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const workerData: ThreadOptions = { ...options, addon: this.driver.addon };
    this.worker = new Worker(this.driver.threadProgram(), { eval: true, execArgv: [], workerData });
    const fail = (error: unknown): void => {
      this.ended = true;
      this.waiting?.reject(error);
    };
    this.worker.on("message", (message) => this.waiting?.resolve(message)).on("error", fail);
    this.exited = new Promise((resolve) => this.worker.once("exit", resolve)).then(() =>
      fail(new Error("A database thread ended.")),
    );
  }

  static async start(options: Omit<ThreadOptions, "addon">): Promise<SqliteThread> {
    const thread = new SqliteThread(options);
    await thread.nextMessage();
    return thread;
  }

  async run(statement: Statement, mode: ResultMode, settings = ""): Promise<TimedResult> {
    const { ms, result, batches } = await this.send({ statement: { ...statement, caller: undefined }, mode, settings });
    if (batches) return { ms, result: await unpack(batches) };
    for (const row of Array.isArray(result) ? result : [result ?? {}]) restoreBuffers(row);
    return { ms, result };
  }

  async backUp(target: string): Promise<void> {
    await this.send({ backUpTo: target });
  }

  /** Terminates the thread as soon as it returns from SQLite. The pending request then rejects. */
  interrupt(): void {
    void this.worker.terminate();
  }

  async end(): Promise<void> {
    this.ended = true;
    clearTimeout(this.idleTimer);
    this.worker.postMessage(null);
    if (this.waiting) return this.worker.unref();
    this.worker.ref();
    await this.exited;
  }

  private async send(request: QueryRequest | BackupRequest): Promise<Extract<ThreadResponse, { ms: number }>> {
    this.worker.postMessage(request);
    busyThreads++;
    const response = (await this.nextMessage().finally(() => busyThreads--)) as ThreadResponse;
    if ("sqliteError" in response) throw this.driver.error(response.sqliteError.message, response.sqliteError.code);
    if ("error" in response)
      throw response.code ? new DbError(response.code, (response.error as Error).message) : response.error;
    return response;
  }

  private async nextMessage(): Promise<unknown> {
    this.worker.ref();
    try {
      return await new Promise((resolve, reject) => (this.waiting = { resolve, reject }));
    } finally {
      this.waiting = undefined;
      this.worker.unref();
      this.idleTimer ??= setTimeout(() => this.waiting || this.end(), IDLE_MS).unref();
      this.idleTimer.refresh();
    }
  }
}

async function unpack(batches: Uint8Array[]): Promise<Row[]> {
  const { deserialize } = process.getBuiltinModule("node:v8");
  const rows: Row[] = [];
  for (const batch of batches) {
    rows.push(...deserialize(batch));
    await new Promise((resolve) => setImmediate(resolve));
  }
  return rows;
}

/** `postMessage` turns a `Buffer` into a plain `Uint8Array`. */
function restoreBuffers(row: Row): void {
  for (const name in row) {
    const cell = row[name];
    if (cell instanceof Uint8Array) row[name] = Buffer.from(cell.buffer, cell.byteOffset, cell.length);
  }
}

/** Writes a backup and checks it, on a thread of its own: flushing and checking a large one take seconds. */
export async function backUpOnThread(path: string, target: string, signal?: AbortSignal): Promise<void> {
  const thread = await SqliteThread.start({ path, readonly: true, setUp: "" }).catch(() => undefined);
  // A program that was bundled without the thread's script, or may start no thread, still gets its backup.
  if (!thread) return await backUp(path, target);
  const interrupt = (): void => thread.interrupt();
  signal?.addEventListener("abort", interrupt);
  try {
    signal?.throwIfAborted();
    await thread.backUp(target);
  } finally {
    signal?.removeEventListener("abort", interrupt);
    await thread.end();
  }
}
