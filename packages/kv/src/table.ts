import type { Queries, Row } from "@dyd/db";
import { changeSchema, columnsOf, DbError, internalsOf } from "@dyd/db/internal";
import { LAYOUTS, type Layout } from "./layout.ts";
import { quoted, type Statements, statementsFor } from "./statements.ts";
import { encode } from "./values.ts";

const FIRST_SWEEP_MS = 1000;
const SWEEP_INTERVAL_MS = 60_000;
/** Small enough that other writes can run between batches. */
const SWEEP_BATCH = 500;

/** The table behind a store: it is made on first use, and swept of expired rows from then on. */
export class Table {
  readonly layout: Layout;
  readonly sql: Statements;
  /** Whether it is known to exist, and the store is open. */
  ready = false;
  private readonly db: Queries;
  private readonly name: string;
  /** Kept per transaction, because a transaction may still roll back the table that it created. */
  private readonly preparations = new WeakMap<object, Promise<void>>();
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(db: Queries, name: string) {
    this.db = db;
    this.name = name;
    this.layout = LAYOUTS[db.engine];
    this.sql = statementsFor(this.layout, name);
  }

  /** Creates the table if necessary, before statements are sent through `db`. */
  async prepare(db: Queries): Promise<void> {
    if (this.closed) throw new DbError("DYD_DB_CLOSED", "The store has been closed.");
    const scope = internalsOf(db).openTransaction() ?? this;
    // Others wait for this too, so it must not fail with one caller's handle.
    const preparing =
      this.preparations.get(scope) ??
      this.create(scope === this && !internalsOf(this.db).openTransaction() ? this.db : db);
    this.preparations.set(scope, preparing);
    try {
      await preparing;
    } catch (error) {
      this.preparations.delete(scope);
      throw error;
    }
    if (this.closed) return;
    this.ready ||= scope === this;
    this.timer ??= this.sweepIn(FIRST_SWEEP_MS);
  }

  /** Resolves once the calls that were waiting for the table have been sent. */
  async close(): Promise<void> {
    this.closed = true;
    this.ready = false;
    clearTimeout(this.timer);
    await this.preparations.get(this)?.catch(() => {});
    await new Promise((resolve) => setImmediate(resolve));
  }

  private async create(db: Queries): Promise<void> {
    // Looking first takes no lock, so reads work while another process holds the writer.
    const found = await columnsOf(db, this.name);
    if (["key", "value", "kind", "expires"].every((column) => found.has(column))) return;
    await changeSchema(db, async (tx) => {
      const columns = await columnsOf(tx, this.name);
      const table = quoted(this.name);
      if (columns.size > 0 && !(columns.has("key") && columns.has("value"))) throw this.foreignTable();
      await this.layout.prepare(tx, table, columns);
      await tx.run(
        `create index if not exists ${quoted(`${this.name}_expires`)} on ${table} (expires) where expires is not null`,
      );
      // This compiles only if the key is unique.
      await tx.all(`explain ${this.sql.set}`, "", null, null, null).catch(() => Promise.reject(this.foreignTable()));
    });
  }

  private foreignTable(): DbError {
    const message = `The table ${this.name} exists, but has no primary key "key" with a column "value". Choose another table.`;
    return new DbError("DYD_KV_TABLE", message);
  }

  private sweepIn(delay: number): NodeJS.Timeout {
    return setTimeout(async () => {
      // Expired rows are invisible anyway, so a sweep that fails can wait for the next.
      const outcome = await this.sweep().catch((error: DbError) => error.code);
      if (!this.closed && outcome !== "DYD_DB_CLOSED") this.timer = this.sweepIn(SWEEP_INTERVAL_MS);
    }, delay).unref();
  }

  private async sweep(): Promise<void> {
    while (!this.closed && (await this.db.get(this.sql.findExpired))) await this.db.run(this.sql.sweep, SWEEP_BATCH);
  }
}

/** For `copy-db`: if the SQLite table belongs to a store, creates it in `to` and resolves to its row converter. */
export async function prepareStoreCopy(
  to: Queries,
  name: string,
  columns: readonly string[],
): Promise<((row: Row) => Row) | undefined> {
  if (name !== "dyd_kv" && columns.join() !== "key,value,kind,expires") return undefined;
  const table = new Table(to, name);
  await table.prepare(to);
  await table.close();
  return ({ key, value, kind = null, expires = null }) => {
    // Without a kind it may have been written by another program, as text with a NUL, say.
    const stored = kind === null ? encode(key, value) : { value, kind };
    return { key, ...table.layout.toColumns(stored), expires };
  };
}
