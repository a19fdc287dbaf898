import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Engine, Lease, ResultMode, Statement } from "../engine.ts";
import { closedError, rethrowForCaller } from "../errors.ts";
import { observeBlocking } from "../observer.ts";
import { backUp } from "./backup.ts";
import { AUTO_CHECKPOINT_PAGES, Checkpoints } from "./checkpoints.ts";
import { CONNECTION_PRAGMAS, MEMORY, SqliteConnection } from "./connection.ts";
import { DatabaseFile } from "./disk/database-file.ts";
import { FileWatch } from "./disk/file-watch.ts";
import { WalSync } from "./disk/wal-sync.ts";
import { codeOf, explain, isBusy, retryWhileBusy } from "./failure.ts";
import { temporaryFolderFor } from "./files.ts";
import { leaseWriter } from "./lease.ts";
import { createDatabaseForOwner } from "./owner.ts";
import type { Prepared } from "./prepared.ts";
import { needsStandIn } from "./presence.ts";
import { Reader } from "./reads/reader.ts";
import { backUpOnThread } from "./threads/thread.ts";
import { WriteQueue } from "./write-queue.ts";
import { Writer } from "./writer/writer.ts";

const WAL_LIMIT_BYTES = 64 * 1024 * 1024;

interface Opened {
  writer: Writer;
  queue: WriteQueue;
  /** An in-memory database has a single connection, so it has no reader and no checkpoints. */
  reader?: Reader;
  checkpoints?: Checkpoints;
  watch?: FileWatch;
  sync?: WalSync | undefined;
}

/** SQLite in WAL mode: reads go to the reader, and writes queue for the writer. */
export class SqliteEngine implements Engine {
  readonly dialect = "sqlite";
  readonly file: DatabaseFile;
  private readonly path: string;
  private readonly durability: string;
  private opened: Opened | undefined;
  private opening: Promise<Opened> | undefined;
  private closed = false;

  constructor(location: string, durability: "normal" | "full") {
    this.path = location === MEMORY || needsStandIn(resolve(location), () => this.close()) ? MEMORY : resolve(location);
    this.durability = durability;
    this.file = new DatabaseFile(this.path, () => this.opened?.watch);
  }

  identity(): unknown {
    if (this.closed) return undefined;
    return this.path === MEMORY ? this : this.path;
  }

  query(statement: Statement, mode: ResultMode): unknown {
    if (this.closed) return Promise.reject(closedError());
    // Called directly, so that the ten frames of an error's stack reach the caller's line.
    if (this.opened) return this.route(this.opened, statement, mode);
    return this.whenOpen((opened) => this.route(opened, statement, mode));
  }

  async batch(statements: readonly Statement[]): Promise<void> {
    if (this.closed) throw closedError();
    await this.whenOpen(({ queue }) => queue.write(statements, "run").catch(rethrowForCaller));
  }

  async lease(): Promise<Lease> {
    if (this.closed) throw closedError();
    return await this.whenOpen(({ writer, queue }) => leaseWriter(writer, queue, this.path).catch(rethrowForCaller));
  }

  async backup(path: string): Promise<void> {
    if (this.closed) throw closedError();
    if (this.path !== MEMORY) {
      // A database that is damaged, or on a full disk, may not open. The backup then says so, or manages without.
      await Promise.resolve(this.whenOpen(() => {})).catch((error: unknown) => {
        if (!/^DYD_DB_(?:CORRUPT|DISK)$/.test(codeOf(error))) throw error;
      });
      this.file.refuseIfLost();
      return await backUpOnThread(this.path, resolve(path));
    }
    const { writer, queue } = await this.whenOpen((opened) => opened);
    await queue.acquire();
    await backUp(writer, resolve(path)).finally(() => queue.release());
  }

  async close(): Promise<void> {
    this.closed = true;
    const opened = this.opened ?? (await this.opening?.catch(() => undefined));
    if (!opened) return;
    const { writer, queue, reader, checkpoints, watch, sync } = opened;
    await watch?.finishRescue();
    // A running checkpoint may need the writer, so it finishes first. A transaction that outlasts the wait is rolled
    // back.
    const writesDone = Promise.resolve(checkpoints?.close()).then(() => queue.acquire().catch(() => {}));
    // A rescue reads through the reader's connection.
    await writesDone.then(() => watch?.close());
    await Promise.all([sync?.close(), reader?.close()]);
    // The writer closes last, since only it can checkpoint the WAL into the database file.
    writer.native.close();
  }

  private whenOpen<T>(use: (opened: Opened) => T | Promise<T>): T | Promise<T> {
    if (this.opened) return use(this.opened);
    this.opening ??= retryWhileBusy(this.path, () => this.open()).then(
      (opened) => (this.opened = opened),
      (error: unknown) => {
        this.opening = undefined;
        throw error;
      },
    );
    return this.opening.then(use, rethrowForCaller);
  }

  private open(): Opened {
    this.file.refuseIfLost();
    let reading: SqliteConnection | undefined;
    const flushing = `pragma synchronous = ${this.durability}; pragma fullfsync = ${this.durability === "full"};`;
    if (this.path !== MEMORY) createDatabaseForOwner(this.path);
    const writer = Writer.open(this.path, {}, (opened) => {
      opened.checkFormat(this.path);
      opened.native.exec(`pragma journal_mode = wal; pragma journal_size_limit = ${WAL_LIMIT_BYTES};
        pragma wal_autocheckpoint = ${AUTO_CHECKPOINT_PAGES}; ${flushing} ${CONNECTION_PRAGMAS}`);
      opened.native.exec(this.path === MEMORY ? "pragma temp_store = memory" : temporaryFolderFor(this.path));
      if (this.path === MEMORY) return;
      // From its first read in WAL mode the writer holds a shared lock, by which a restore knows that it is in use.
      opened.checkFormat(this.path);
      reading = SqliteConnection.open(this.path, { readonly: true }, ({ native }) =>
        // The read opens the WAL, which would be too late once that is deleted.
        native.exec(`${CONNECTION_PRAGMAS} select 1 from sqlite_schema limit 1`),
      );
    });
    const queue = new WriteQueue(writer, this.path);
    if (!reading) return { writer, queue };
    const realPath = realpathSync(this.path);
    const report = (error: Error): void => this.file.onFailure(error);
    const sync = this.durability === "normal" ? WalSync.open(writer, realPath, report) : undefined;
    const watch = new FileWatch(realPath, this.file, { writer, reader: reading, queue });
    const isLost = (): boolean => watch.isLost();
    const checkpoints = new Checkpoints(writer, queue, flushing, isLost);
    queue.refusal = () => watch.refusal();
    queue.afterCommit = () => {
      watch.afterCommit();
      sync?.afterCommit();
      checkpoints.afterCommit();
    };
    return { writer, queue, reader: new Reader(reading, isLost), checkpoints, watch, sync };
  }

  private route({ reader, writer, queue }: Opened, statement: Statement, mode: ResultMode): unknown {
    const source = reader?.connection ?? (writer.native.inTransaction ? undefined : writer);
    if (source && statement.kind === "read") {
      try {
        reader?.applySettings(writer.readSettings.script);
        const prepared = readerFor(source, statement, writer);
        if (prepared)
          return reader ? reader.read(prepared, statement, mode) : observeBlocking(statement, prepared, mode);
      } catch (error) {
        // A reader is busy only briefly, while another process recovers or checkpoints the WAL.
        if (isBusy(error)) return retryWhileBusy(this.path, () => source.query(statement, mode));
        return Promise.reject(explain(error, this.path));
      }
    }
    return queue.write([statement], mode).catch(rethrowForCaller);
  }
}

/** Undefined for a statement that needs the writer: it writes after all, or names a table that only the writer has. */
function readerFor(source: SqliteConnection, { text }: Statement, writer: Writer): Prepared | undefined {
  if (source !== writer && writer.temporary.mayBeUsedBy(text)) return undefined;
  try {
    const prepared = source.prepare(text);
    return prepared.onlyReads ? prepared : undefined;
  } catch (error) {
    if (codeOf(error) !== "SQLITE_ERROR") throw error;
    // Only the writer sees temporary and attached tables. If the SQL is simply wrong, this throws the same error.
    writer.prepare(text);
    return undefined;
  }
}
