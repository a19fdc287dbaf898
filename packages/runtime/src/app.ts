import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "@dyd/db";
import type { Files } from "@dyd/files";
import type { Html } from "@dyd/html";
import type { Job } from "@dyd/jobs";
import type { KV } from "@dyd/kv";
import type { ErrorListener } from "./api/failures.ts";
import type { Handler } from "./api/handler.ts";
import type { JobContext } from "./api/jobs.ts";
import type { Publisher, Subscriber } from "./api/live.ts";
import type { Middleware } from "./api/middleware.ts";
import type { Props } from "./api/values.ts";
import { renderWithoutRequest } from "./context/render-without-request.ts";
import { closeStores, openStores } from "./data/stores.ts";
import { dispatch } from "./dispatch.ts";
import { DydError } from "./errors.ts";
import { Failures } from "./failures.ts";
import { parseAddress } from "./http/address.ts";
import type { Exchange } from "./http/exchange.ts";
import { listen, type RequestListener, requestListener } from "./http/node-server.ts";
import { AppJobs, jobReporter } from "./jobs/app-jobs.ts";
import { DRAIN_TIMEOUT_MS, ERROR_LISTENER_WAIT_MS, SHUTDOWN_STALL_MS } from "./limits.ts";
import { Hub } from "./live/hub.ts";
import { createLog, type Log } from "./log.ts";
import { requestIds } from "./request/request-id.ts";
import { checkedUrl, Site } from "./routing/site.ts";
import type { HostHooks, ServerState } from "./server-state.ts";
import { type AppOptions, resolveSettings } from "./settings.ts";

/** A web server: a set of URLs, and the addresses on which it listens. */
export interface App extends Publisher, Subscriber {
  /** Answers every method at `url`, which may hold `[name]` and `[...name]` segments. */
  bind(url: string, handler: Handler): void;
  /** Adds a middleware. They run in the order added, around every request that passes the cross-site check. */
  use(middleware: Middleware): void;
  /** Adds one `<meta>` record to a URL's `urlInfo`, and lists the URL in `siteMap`. */
  addMeta(url: string, attributes: Record<string, string>): void;
  /** A page's output as a value, for mail and pushed updates. The page sees a GET without cookies. */
  render(path: string, props?: Props): Promise<Html>;
  /** Lets a job be enqueued, and runs it. A site's exported jobs are added already. */
  addJob(job: Job<never>): void;
  /** Listens on `:port`, `host:port` or `unix:/path`. Port 0 picks a free one. */
  listenAndServe(addr?: string): Promise<{ url: string }>;
  /** A Node request listener, to mount the app in another server. */
  readonly handler: RequestListener;
  /** The database that pages have as `ctx.db`. It opens on first use. */
  readonly db: Database;
  /** The key/value store in that database. */
  readonly kv: KV;
  /** The stored files that pages have as `ctx.files`. */
  readonly files: Files;
  /**
   * Hears each failure that is logged: of a request, a job's attempt, a backup, a certificate, or a rejection that
   * nothing handled. A client's mistakes are not failures.
   *
   * @example app.onError((error, { ctx, job }) => tracker.send(error, ctx?.requestId ?? job));
   */
  onError(listener: ErrorListener): void;
  /** Registers work for `close()`. The last one registered runs first. */
  onClose(callback: () => unknown): void;
  /** Stops accepting, ends open streams and jobs, lets other requests finish, runs the `onClose` callbacks, closes the database. */
  close(): Promise<void>;
}

/**
 * Makes an app without the compiler.
 *
 * @example
 * const app = createApp();
 * app.bind("/", (ctx, write) => write("<h1>Hello, %s!</h1>", ctx.query.get("name") ?? "world"));
 * const { url } = await app.listenAndServe(":6226");
 */
export function createApp(options: AppOptions = {}): App {
  return appOf(createServerState(options));
}

export function createServerState(options: AppOptions, hooks: HostHooks = {}): ServerState {
  const settings = resolveSettings(options);
  const idOf = requestIds(settings.trustsProxy, (line) => log.error(line));
  const log: Log = createLog(settings.log, idOf, hooks.describeError);
  const failures = new Failures(log);
  const stores = openStores(settings, (error) => failures.report(error.message, error));
  const hub = new Hub(stores.db, hooks.relay, (error) => {
    log.error(error);
    if (typeof error !== "string") failures.tell(error);
  });
  const extras: Omit<JobContext, "db" | "attempt" | "signal"> = {
    kv: stores.kv,
    files: stores.files,
    publish: (topic, value) => hub.publish(stores.db, topic, value),
    render: (path, props) => renderWithoutRequest(server, path, props),
  };
  const jobs = new AppJobs(stores.db, () => ({
    report: jobReporter(log, failures),
    extras,
    aroundAttempt: (name, id, start) => (hooks.aroundJob ? hooks.aroundJob(name, id, start) : start()),
  }));
  const server: ServerState = {
    site: new Site(),
    settings,
    stores,
    hub,
    jobs,
    log,
    failures,
    idOf,
    hooks,
    listeners: [],
    streams: new Map(),
    requestCount: 0,
    running: 0,
    isClosing: false,
  };
  return server;
}

export function appOf(server: ServerState): App {
  const closeCallbacks: (() => unknown)[] = [];
  const serve = (exchange: Exchange): void => dispatch(server, exchange);
  let closing: Promise<void> | undefined;
  return {
    bind: (url, handler) => server.site.bind(url, handler),
    use: (middleware) => server.site.use(middleware),
    addMeta: (url, attributes) => server.site.addMeta(checkedUrl(url), [attributes]),
    render: (path, props) => renderWithoutRequest(server, path, props),
    addJob(job) {
      server.jobs.add(job);
      if (server.settings.jobs && !server.hooks.startsJobs) server.jobs.queue.start();
    },
    publish: (topic, value) => server.hub.publish(server.stores.db, topic, value),
    subscribe: <Value>(topic: string) => server.hub.subscribe(topic) as AsyncIterable<Value>,
    async listenAndServe(addr = ":6226") {
      if (closing) throw new DydError("DYD_LISTEN", "The app has been closed.");
      const listener = await listen(parseAddress(String(addr)), server.settings.tls, serve, server.log.error);
      server.listeners.push(listener);
      return { url: listener.url };
    },
    handler: requestListener(serve),
    db: server.stores.db,
    kv: server.stores.kv,
    files: server.stores.files,
    onError: (listener) => server.failures.listen(listener),
    onClose: (callback) => void closeCallbacks.push(callback),
    close: () => (closing ??= shutDown(server, closeCallbacks)),
  };
}

async function shutDown(server: ServerState, callbacks: (() => unknown)[]): Promise<void> {
  server.isClosing = true;
  const started = performance.now();
  const deadline = started + DRAIN_TIMEOUT_MS;
  let isListening = true;
  const listenersClosed = Promise.all(server.listeners.map((listener) => listener.close(DRAIN_TIMEOUT_MS)));
  const closed = [listenersClosed.then(() => (isListening = false)), server.jobs.close()];
  // This polls because a page may outlive its connection, and a request may still open a stream after closing began.
  while ((isListening || server.running > 0) && performance.now() < deadline) {
    for (const [stream, stop] of server.streams) if (!stream.closed) stop();
    if (performance.now() - started > SHUTDOWN_STALL_MS) dropUnsentStreams(server);
    server.hub.endSubscriptions();
    await sleep(10);
  }
  await Promise.all(closed);
  // Listeners may need the database, and what the callbacks close.
  const lastWait = Math.min(performance.now() + ERROR_LISTENER_WAIT_MS, deadline + ERROR_LISTENER_WAIT_MS / 2);
  await server.failures.settle(lastWait - performance.now());
  server.hub.close();
  for (const callback of [...callbacks.reverse(), () => closeStores(server.stores)]) {
    try {
      await callback();
    } catch (error) {
      server.log.error(error);
      server.failures.tell(error);
    }
    await server.failures.settle(lastWait - performance.now());
  }
}

/** A client that has stopped reading must not hold up a shutdown. A WebSocket sees to that itself. */
function dropUnsentStreams({ streams, log }: ServerState): void {
  for (const stream of streams.keys()) {
    if (stream.acceptSocket || stream.unsentBytes === 0) continue;
    log.error(`Cut off a stream whose client had not taken it ${SHUTDOWN_STALL_MS / 1000} s into the shutdown.`);
    streams.delete(stream);
    stream.abort();
  }
}
