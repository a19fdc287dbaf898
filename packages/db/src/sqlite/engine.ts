import { resolve } from "node:path";
import type { Engine, Lease, Statement, Want } from "../engine.ts";
import { closedError, rethrowForCaller } from "../errors.ts";
import { backUp } from "./backup.ts";
import { MEMORY, SqliteConnection } from "./connection.ts";
import { codeOf, explain, isBusy, retryWhileBusy } from "./failure.ts";
import { leaseWriter } from "./lease.ts";
import type { Prepared } from "./prepared.ts";
import { WriteQueue } from "./write-queue.ts";

const EVERY_CONNECTION = "pragma foreign_keys = on; pragma temp_store = memory; pragma cache_size = -16000;";
const WAL_LIMIT_BYTES = 64 * 1024 * 1024;

/** Four times the default: a page that is written often is then copied, and the disk flushed, a quarter as often. */
const CHECKPOINT_PAGES = 4000;

interface Opened {
  writer: SqliteConnection;
  /** The driver is synchronous, so one reader serves every request. A database in memory cannot have one. */
  reader: SqliteConnection | undefined;
  queue: WriteQueue;
}

/** SQLite in WAL mode: reads run at once on the reader, and writes take turns on the writer. */
export class SqliteEngine implements Engine {
  readonly dialect = "sqlite";
  private readonly path: string;
  private readonly durability: string;
  private opened: Opened | undefined;
  private opening: Promise<Opened> | undefined;
  private closed = false;

  constructor(location: string, durability: "normal" | "full") {
    this.path = location === MEMORY ? MEMORY : resolve(location);
    this.durability = durability;
  }

  query(statement: Statement, want: Want): unknown {
    if (this.closed) return Promise.reject(closedError());
    return this.whenOpen((opened) => this.route(opened, statement, want));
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
    const { writer, queue } = await this.whenOpen((opened) => opened);
    if (this.path !== MEMORY) return await backUp(this.path, resolve(path));
    await queue.hold();
    await backUp(writer, resolve(path)).finally(() => queue.release());
  }

  async close(): Promise<void> {
    this.closed = true;
    const opened = this.opened ?? (await this.opening?.catch(() => undefined));
    // A transaction that outlasts the wait is rolled back by the closing.
    await opened?.queue.hold().catch(() => {});
    // The writer goes last, since only it can fold the WAL into the file.
    opened?.reader?.native.close();
    opened?.writer.native.close();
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
    let reader: SqliteConnection | undefined;
    const writer = SqliteConnection.open(this.path, {}, (opened) => {
      opened.checkFormat(this.path);
      opened.native.exec(`pragma journal_mode = wal; pragma journal_size_limit = ${WAL_LIMIT_BYTES}; pragma wal_autocheckpoint = ${CHECKPOINT_PAGES};
        pragma synchronous = ${this.durability}; pragma fullfsync = ${this.durability === "full"}; ${EVERY_CONNECTION}`);
      if (this.path === MEMORY) return;
      // From its first read in WAL mode the writer holds a shared lock, by which a restore knows that it is in use.
      opened.checkFormat(this.path);
      reader = SqliteConnection.open(this.path, { readonly: true }, ({ native }) => native.exec(EVERY_CONNECTION));
    });
    return { writer, reader, queue: new WriteQueue(writer, this.path) };
  }

  private route({ reader, writer, queue }: Opened, statement: Statement, want: Want): unknown {
    const source = reader ?? (writer.native.inTransaction ? undefined : writer);
    if (source && statement.kind === "read") {
      try {
        const prepared = readerFor(source, statement, writer);
        if (prepared) return prepared.execute(statement.values, want);
      } catch (error) {
        // A reader is busy only for a moment, while another process recovers or folds the WAL.
        if (isBusy(error)) return retryWhileBusy(this.path, () => source.query(statement, want));
        return Promise.reject(explain(error, this.path));
      }
    }
    return queue.write([statement], want).catch(rethrowForCaller);
  }
}

/** Undefined for a statement that needs the writer: it writes after all, or names a table that only the writer has. */
function readerFor(source: SqliteConnection, { text }: Statement, writer: SqliteConnection): Prepared | undefined {
  try {
    const prepared = source.prepare(text);
    return prepared.onlyReads ? prepared : undefined;
  } catch (error) {
    if (codeOf(error) !== "SQLITE_ERROR") throw error;
    // Temporary and attached tables are the writer's. For a plain mistake this throws the same error.
    writer.prepare(text);
    return undefined;
  }
}
