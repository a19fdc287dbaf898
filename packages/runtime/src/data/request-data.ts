import type { Connection, Database } from "@dyd/db";
import { internalsOf } from "@dyd/db/internal";
import type { KV } from "@dyd/kv";
import { through } from "@dyd/kv/internal";
import type { Exchange } from "../exchange.ts";
import { StoredSession } from "./session.ts";

/** What one request holds of the database: its own connection, and its session. */
export class RequestData {
  private readonly exchange: Exchange;
  private own: (Connection & Database) | undefined;
  private loading: Promise<StoredSession> | undefined;
  private loaded: StoredSession | undefined;

  constructor(exchange: Exchange) {
    this.exchange = exchange;
  }

  connection(): Connection {
    const { connect, backup } = this.exchange.server.stores.db;
    // With these two, it can stand in for `ctx.db`.
    return (this.own ??= Object.assign(connect(), { connect, backup }));
  }

  /** The request's connection, while it is between `begin` and `commit`. Any other handle would wait for it. */
  inTransaction(): Database | undefined {
    return this.own && internalsOf(this.own).openTransaction() ? this.own : undefined;
  }

  joined(store: KV): KV {
    const connection = this.inTransaction();
    return connection ? through(store, connection) : store;
  }

  abandonTransaction(): void {
    void this.own?.close();
  }

  /** Rolls back what the request left open. */
  releaseConnection(): Promise<void> | undefined {
    const { own, exchange } = this;
    if (this.inTransaction() && !exchange.answer) {
      exchange.server.log.error("The page ended between begin and commit, so its changes were rolled back.", exchange);
    }
    this.own = undefined;
    return own?.close();
  }

  session(): Promise<StoredSession> {
    this.exchange.personal = true;
    const store = (): KV => this.joined(this.exchange.server.stores.sessions);
    return (this.loading ??= StoredSession.load(this.exchange, store).then((session) => (this.loaded = session)));
  }

  saveSession(): Promise<void> | undefined {
    return this.loaded && StoredSession.save(this.loaded);
  }

  forgetSession(): void {
    this.loading = undefined;
    this.loaded = undefined;
  }
}
