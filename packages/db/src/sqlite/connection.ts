import { statSync } from "node:fs";
import { dirname } from "node:path";
import type BetterSqlite3 from "better-sqlite3";
import type { ResultMode, Statement } from "../engine.ts";
import { DbError } from "../errors.ts";
import { addToCache } from "../limits.ts";
import { observeBlocking } from "../observer.ts";
import { checkFormat, READ_FORMAT } from "../schema/format.ts";
import { sqliteDriver } from "./driver.ts";
import { Prepared } from "./prepared.ts";

export const MEMORY = ":memory:";
export const CONNECTION_PRAGMAS = "pragma foreign_keys = on; pragma temp_store = file; pragma cache_size = -16000;";

/** One connection of the driver, with its prepared statements. Every method is synchronous and never waits for a lock. */
export class SqliteConnection {
  readonly native: BetterSqlite3.Database;
  private readonly statements = new Map<string, Prepared>();
  private appliedSettings = "";

  constructor(path: string, options: BetterSqlite3.Options = {}) {
    if (path !== MEMORY) checkDatabasePath(path);
    this.native = sqliteDriver(dirname(path)).open(path, { timeout: 0, ...options }) as BetterSqlite3.Database;
  }

  /** Opens a connection and sets it up, or closes it again and throws. */
  static open<Opened extends SqliteConnection>(
    this: new (
      path: string,
      options: BetterSqlite3.Options,
    ) => Opened,
    path: string,
    options: BetterSqlite3.Options,
    setUp: (opened: Opened) => void,
  ): Opened {
    const connection = new this(path, options);
    try {
      setUp(connection);
      return connection;
    } catch (error) {
      connection.native.close();
      throw error;
    }
  }

  prepare(text: string): Prepared {
    return this.statements.get(text) ?? addToCache(this.statements, text, new Prepared(this.native.prepare(text)));
  }

  query(statement: Statement, mode: ResultMode): unknown {
    const { text, kind } = statement;
    // Many pragmas act as they are prepared, so a cached one would do nothing.
    const prepared = kind === "standalone" ? new Prepared(this.native.prepare(text)) : this.prepare(text);
    return observeBlocking(statement, prepared, mode);
  }

  /** Applies the pragmas that were set on the writer, and returns whether they had changed. */
  applySettings(settings: string): boolean {
    if (settings === this.appliedSettings) return false;
    this.native.exec(settings);
    this.appliedSettings = settings;
    this.forgetStatements();
    return true;
  }

  /** Call after a pragma, which can change the column names of prepared statements. */
  protected forgetStatements(): void {
    this.statements.clear();
  }

  send(text: string): void {
    this.prepare(text).execute([], "run");
  }

  /** SQLite may have rolled back by itself already, as it does on a full disk. */
  rollBack(): void {
    if (this.native.inTransaction) this.send("rollback");
  }

  /** This is also the first read of the file, so it throws if the file is not a database. */
  checkFormat(name: string): void {
    if (!this.native.prepare("select 1 from sqlite_schema where name = 'dyd_format'").get()) return;
    checkFormat(this.native.prepare(READ_FORMAT).get(), name);
  }
}

export function checkDatabasePath(path: string): void {
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new DbError("DYD_DB_ACCESS", `${path} cannot be opened: its folder does not exist.`);
  }
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new DbError("DYD_DB_ACCESS", `${path} is a folder. A SQLite database is a file.`);
  }
}
