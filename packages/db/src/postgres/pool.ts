import type pg from "pg";
import { plainStatement, type ResultMode, type Statement } from "../engine.ts";
import type { DbError } from "../errors.ts";
import { statementObserver } from "../observer.ts";
import { checkFormat, READ_FORMAT } from "../schema/format.ts";
import { sendCancel } from "./cancel.ts";
import { Connector } from "./connector.ts";
import { explain, unavailable } from "./failure.ts";
import { matchesTarget, SET_UP, type Session, sessionOf } from "./session.ts";
import type { PostgresAddress } from "./url.ts";

const NOT_SET_UP: Session = { limits: {}, waitsUnbounded: false };

/** A connection taken from the pool. A statement whose result is lost is never resent, since it may have committed. */
export class PooledConnection {
  /** Statements that have been sent or wait to be. */
  pending = 0;
  session: Session;
  private readonly client: pg.PoolClient;
  private readonly name: string;
  private last: Promise<unknown> = Promise.resolve();
  private broken = false;

  constructor(client: pg.PoolClient, name: string, session = NOT_SET_UP) {
    this.session = session;
    this.client = client;
    this.name = name;
  }

  async send({ text, values }: Statement): Promise<pg.QueryResult> {
    let start = Number.POSITIVE_INFINITY;
    const sending = this.last.then(() => {
      start = performance.now();
      return this.client.query(text, values);
    });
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
      statementObserver.ran?.(text, performance.now() - start);
    }
  }

  async query(statement: Statement, mode: ResultMode): Promise<unknown> {
    const { rows, rowCount, command } = await this.send(statement);
    if (mode === "run") return { changes: command === "SELECT" ? 0 : (rowCount ?? 0), lastInsertRowid: 0 };
    return mode === "all" ? rows : rows[0];
  }

  /** After this the connection must be discarded. It never rejects. */
  async cancel(): Promise<void> {
    try {
      await sendCancel(this.client);
    } catch {
      // The statement runs on, as it would have without the attempt.
    }
  }

  release(discard = false): void {
    this.client.release(discard || this.broken);
  }
}

/** A bounded pool that connects on first use, and keeps no idle process alive. */
export class Pool {
  /** Called when a statement has to wait for a connection. */
  onWait: (() => void) | undefined;
  private readonly sessions = new WeakMap<pg.PoolClient, Session>();
  private readonly address: PostgresAddress;
  private readonly connector: Connector;

  constructor(address: PostgresAddress) {
    this.address = address;
    this.connector = new Connector(address);
  }

  get hasWaiters(): boolean {
    return this.connector.hasWaiters;
  }

  async acquire(): Promise<PooledConnection> {
    const { name, parameters } = this.address;
    const connecting = this.connector.connect();
    if (this.hasWaiters) this.onWait?.();
    const client = await connecting;
    const session = this.sessions.get(client);
    const connection = new PooledConnection(client, name, session);
    if (session) return connection;
    // The running statement reports a lost connection. Without a listener, the error event would crash the process.
    client.on("error", () => {});
    try {
      const [found] = (await connection.send(plainStatement(SET_UP))).rows;
      if (!matchesTarget(found, parameters.target_session_attrs)) {
        throw unavailable(
          new Error(`it is not ${parameters.target_session_attrs}, as target_session_attrs asks`),
          name,
        );
      }
      if (found.format) checkFormat(await connection.query(plainStatement(READ_FORMAT), "get"), name);
      connection.session = sessionOf(found, (client as { processID?: number }).processID);
      this.sessions.set(client, connection.session);
      return connection;
    } catch (error) {
      connection.release(true);
      throw error;
    }
  }

  close(): Promise<void> {
    return this.connector.close();
  }
}
