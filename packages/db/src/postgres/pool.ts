import type pg from "pg";
import { plainStatement, type Statement, type Want } from "../engine.ts";
import type { DbError } from "../errors.ts";
import { WAIT_LIMIT_MS } from "../limits.ts";
import { checkFormat, READ_FORMAT } from "../schema/format.ts";
import { columnTypes } from "./column-types.ts";
import { postgresDriver } from "./driver.ts";
import { explain, unavailable, waitedTooLong } from "./failure.ts";
import type { PostgresAddress } from "./url.ts";

const SET_UP = `select set_config('lock_timeout', '${WAIT_LIMIT_MS}', false), set_config('timezone', 'UTC', false),
  set_config('datestyle', 'ISO', false), set_config('extra_float_digits', '3', false), to_regclass('dyd_format') as format`;

/** One connection, while it is out of the pool. Nothing is ever sent twice: a lost answer may belong to a commit. */
export class Borrowed {
  /** Statements that have been sent or wait to be. */
  pending = 0;
  private readonly client: pg.PoolClient;
  private readonly name: string;
  private last: Promise<unknown> = Promise.resolve();
  private broken = false;

  constructor(client: pg.PoolClient, name: string) {
    this.client = client;
    this.name = name;
  }

  async send({ text, values }: Statement): Promise<pg.QueryResult> {
    const sending = this.last.then(() => this.client.query(text, values));
    this.last = sending.catch(() => {});
    this.pending++;
    try {
      return await sending;
    } catch (error) {
      const explained = explain(error, this.name) as DbError;
      this.broken ||= explained.code === "DYD_DB_UNAVAILABLE";
      throw explained;
    } finally {
      this.pending--;
    }
  }

  async query(statement: Statement, want: Want): Promise<unknown> {
    const { rows, rowCount, command } = await this.send(statement);
    if (want === "run") return { changes: command === "SELECT" ? 0 : (rowCount ?? 0), lastInsertRowid: 0 };
    return want === "all" ? rows : rows[0];
  }

  giveBack(discard = false): void {
    this.client.release(discard || this.broken);
  }
}

/** A bounded pool that connects on first use, and keeps no idle process alive. */
export class Pool {
  private readonly ready = new WeakSet<pg.PoolClient>();
  private address: PostgresAddress;
  private pool: pg.Pool | undefined;

  constructor(address: PostgresAddress) {
    this.address = address;
  }

  async borrow(): Promise<Borrowed> {
    const client = await this.connect();
    const borrowed = new Borrowed(client, this.address.name);
    if (this.ready.has(client)) return borrowed;
    // The statement in progress reports the loss. Unheard, the event would end the process.
    client.on("error", () => {});
    try {
      const { rows } = await borrowed.send(plainStatement(SET_UP));
      if (rows[0].format) checkFormat(await borrowed.query(plainStatement(READ_FORMAT), "get"), this.address.name);
      this.ready.add(client);
      return borrowed;
    } catch (error) {
      borrowed.giveBack(true);
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.pool?.end();
  }

  private async connect(): Promise<pg.PoolClient> {
    const { name, withoutTls } = this.address;
    const pool = (this.pool ??= this.create());
    try {
      return await pool.connect();
    } catch (error) {
      const { message } = error as Error;
      if (/timeout exceeded when trying to connect/.test(message)) throw waitedTooLong(name, "a free connection");
      if (!withoutTls || !/does not support SSL/.test(message)) throw unavailable(error, name);
      if (this.pool === pool) this.pool = undefined;
      this.address = { ...this.address, connectionString: withoutTls, withoutTls: undefined };
      return await this.connect();
    }
  }

  private create(): pg.Pool {
    const driver = postgresDriver() as typeof pg;
    const { connectionString, poolSize: max } = this.address;
    const keepAlive = { keepAlive: true, keepAliveInitialDelayMillis: WAIT_LIMIT_MS };
    const options = {
      connectionString,
      max,
      connectionTimeoutMillis: WAIT_LIMIT_MS,
      allowExitOnIdle: true,
      ...keepAlive,
    };
    // An idle connection that is lost just leaves the pool.
    return new driver.Pool({ ...options, types: columnTypes(driver) }).on("error", () => {});
  }
}
