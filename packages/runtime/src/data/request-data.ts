import type { Connection, Database } from "@dyd/db";
import { DelegatingDatabase, internalsOf } from "@dyd/db/internal";
import type { KV } from "@dyd/kv";
import { withHandle } from "@dyd/kv/internal";
import { Fault } from "../errors.ts";
import type { Report } from "../log.ts";
import type { Departure } from "../response/departure.ts";
import { leaveTransaction } from "../response/early-response.ts";
import type { EarlyResponse, Reply, ResponseHooks } from "../response/reply.ts";
import type { Stores } from "./stores.ts";

/** The database as one request sees it, with that request's own connection. */
export class RequestData implements ResponseHooks {
  /** Runs statements inside the request's open transaction, if any. A separate handle would wait for it to end. */
  readonly db: Database;
  private readonly stores: Stores;
  private readonly reply: Pick<Reply, "addHooks" | "earlyResponse">;
  private readonly report: Report;
  private ownConnection: Connection | undefined;
  /** Set while a middleware holds the connection across `next`. */
  private held: { hadTransaction: boolean } | undefined;
  private joinedKv: KV | undefined;

  /** With a `departure`, reads are given up for the sake of others once the client has left. */
  constructor(stores: Stores, reply: Pick<Reply, "addHooks" | "earlyResponse">, report: Report, departure?: Departure) {
    this.stores = stores;
    this.reply = reply;
    this.report = report;
    this.db = new DelegatingDatabase(stores.db, () => this.inTransaction(), departure);
  }

  get kv(): KV {
    return (this.joinedKv ??= withHandle(this.stores.kv, this.db));
  }

  get sessions(): KV {
    return withHandle(this.stores.sessions, this.db);
  }

  get rates(): KV {
    // Through a handle of its own, so that counting a hit does not make a GET one that has written.
    return withHandle(this.stores.rates, new DelegatingDatabase(this.stores.db, () => this.inTransaction()));
  }

  connection(): Connection {
    this.reply.addHooks(this);
    return (this.ownConnection ??= this.db.connect());
  }

  beforeExit(earlyResponse: EarlyResponse): void {
    if (this.inTransaction()) leaveTransaction(earlyResponse, () => this.closeEarly());
    else if (earlyResponse.kind === "error" && !this.held) this.closeEarly();
  }

  onNext(): void {
    if (this.ownConnection) this.held = { hadTransaction: this.inTransaction() !== undefined };
  }

  afterMiddleware(): void {
    this.held = undefined;
  }

  /** Rolls back what the request left open. */
  afterRun(): Promise<void> | undefined {
    const { ownConnection } = this;
    if (this.isStillNeeded()) return undefined;
    this.held = undefined;
    if (this.inTransaction() && !this.reply.earlyResponse) {
      this.report(new Fault("The page ended between begin and commit, so its changes were rolled back."));
    }
    this.ownConnection = undefined;
    return ownConnection?.close();
  }

  private closeEarly(): void {
    this.held = undefined;
    void this.ownConnection?.close();
  }

  /** Whether a middleware will go on with the connection. Its own transaction does not outlast a failure. */
  private isStillNeeded(): boolean {
    if (!this.held) return false;
    return !this.inTransaction() || (this.held.hadTransaction && !this.reply.earlyResponse);
  }

  /** The request's connection, while it is between `begin` and `commit`. */
  inTransaction(): Connection | undefined {
    return this.ownConnection && internalsOf(this.ownConnection).openTransaction() ? this.ownConnection : undefined;
  }
}
