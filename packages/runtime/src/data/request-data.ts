import type { Connection, Database } from "@dyd/db";
import { internalsOf, Redirected } from "@dyd/db/internal";
import type { KV } from "@dyd/kv";
import { through } from "@dyd/kv/internal";
import type { Exchange } from "../exchange.ts";
import { StoredSession } from "./session.ts";

/** What one request holds of the database: its own connection, and its session. */
export class RequestData {
  /** It joins the transaction of the request's connection, which any other handle would wait for. */
  readonly db: Database;
  private readonly exchange: Exchange;
  private own: Connection | undefined;
  private joinedKv: KV | undefined;
  private loading: Promise<StoredSession> | undefined;
  private loaded: StoredSession | undefined;

  constructor(exchange: Exchange) {
    this.exchange = exchange;
    this.db = new Redirected(exchange.server.stores.db, () => this.inTransaction());
  }

  get kv(): KV {
    return (this.joinedKv ??= through(this.exchange.server.stores.kv, this.db));
  }

  connection(): Connection {
    return (this.own ??= this.db.connect());
  }

  /** The request's connection, while it is between `begin` and `commit`. */
  inTransaction(): Connection | undefined {
    return this.own && internalsOf(this.own).openTransaction() ? this.own : undefined;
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
    const store = through(this.exchange.server.stores.sessions, this.db);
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
