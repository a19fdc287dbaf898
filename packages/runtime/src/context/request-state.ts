import type { Queries } from "@dyd/db";
import type { Context } from "../api/context.ts";
import type { Cookies } from "../api/cookies.ts";
import type { Locals } from "../api/values.ts";
import { openCookies } from "../cookies/cookie-jar.ts";
import { RequestData } from "../data/request-data.ts";
import type { Stores } from "../data/stores.ts";
import type { Exchange } from "../http/exchange.ts";
import type { Hub } from "../live/hub.ts";
import type { Report } from "../log.ts";
import { Frame, type RenderContext } from "../render/frame.ts";
import { IncomingRequest } from "../request/incoming-request.ts";
import { Departure } from "../response/departure.ts";
import { Reply } from "../response/reply.ts";
import type { Resource } from "../routing/resource.ts";
import type { Site } from "../routing/site.ts";
import type { ServerState } from "../server-state.ts";

type ContextClass = new (state: RequestState, frame: Frame) => Context;

/**
 * The state of one request. Only `dispatch.ts` and this folder know the class. Each feature declares an interface for
 * the members that it uses, so it cannot come to depend on the rest.
 */
export class RequestState implements RenderContext {
  readonly request: IncomingRequest;
  readonly reply: Reply;
  readonly site: Site;
  readonly settings: ServerState["settings"];
  readonly stores: Stores;
  readonly hub: Hub;
  readonly report: Report;
  /** The pattern that the URL matched. */
  route: string | undefined;
  /** What that pattern leads to. */
  resource: Resource | undefined;
  errorPageTried = false;
  private readonly contextClass: ContextClass;
  private matchedPath: string | undefined;
  private matchedParams: Record<string, string> | undefined;
  private requestData: RequestData | undefined;
  private ownDeparture: Departure | undefined;
  private features: Map<unknown, unknown> | undefined;

  constructor(server: ServerState, exchange: Exchange, sequence: number, contextClass: ContextClass) {
    // Made in a local first: V8 allocates a function that is assigned straight to a property in its old generation, and
    // this closure would then keep the whole request alive until a major collection.
    const report: Report = (error, how) => {
      server.log.error(error, exchange);
      if (how || typeof error !== "string")
        server.failures.tell(error, () => ({ ctx: this.listenerContext() }), exchange);
    };
    this.report = report;
    this.request = new IncomingRequest(exchange, server.settings, sequence, this.report, server.idOf);
    this.reply = new Reply(exchange, server.settings.compress, server.streams, this.request);
    this.site = server.site;
    this.settings = server.settings;
    this.stores = server.stores;
    this.hub = server.hub;
    this.contextClass = contextClass;
  }

  /**
   * Records the matched page and its parameters. The first call wins, so an error page counts only if no route matched.
   */
  setMatch(path: string | undefined, params?: Record<string, string>): void {
    this.matchedPath ??= path;
    this.matchedParams ??= params;
  }

  get pagePath(): string {
    return this.matchedPath ?? this.request.path?.text ?? "";
  }

  get params(): Record<string, string> {
    return (this.matchedParams ??= {});
  }

  get locals(): Locals {
    return this.once(newLocals);
  }

  get cookies(): Cookies {
    return this.once(openCookies);
  }

  get data(): RequestData {
    const { method } = this.request;
    return (this.requestData ??= new RequestData(
      this.stores,
      this.reply,
      this.report,
      method === "GET" || method === "HEAD" ? this.departure : undefined,
    ));
  }

  get departure(): Departure {
    return (this.ownDeparture ??= new Departure(this.reply, this.report));
  }

  /** The request's own connection while it is in a transaction, so that enqueued jobs can join that transaction. */
  get transactionDb(): Queries | undefined {
    return this.requestData?.inTransaction();
  }

  /** A feature's state for this request, made on first use. */
  once<State>(open: (state: this) => State): State {
    this.features ??= new Map();
    if (!this.features.has(open)) this.features.set(open, open(this));
    return this.features.get(open) as State;
  }

  contextOf(frame: Frame): Context {
    return new this.contextClass(this, frame);
  }

  /** A `ctx` for `onError`. A request can fail before any page runs, so it has a frame of its own, which is not sent. */
  private listenerContext(): Context {
    const resource: Resource = { kind: "page", path: this.pagePath, source: "onError", contentType: "", run() {} };
    return this.contextOf(new Frame(this, resource, undefined, undefined, "rendered"));
  }
}

function newLocals(): Locals {
  return {} as Locals;
}
