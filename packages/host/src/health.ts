import { setTimeout as sleep } from "node:timers/promises";
import { openDatabase } from "@dyd/db";
import { internalsOf, isPostgresUrl } from "@dyd/db/internal";
import type { Exchange, ServerState } from "@dyd/runtime/internal";

type Serve = (exchange: Exchange) => void;

/** How long PostgreSQL has to answer. */
const PROBE_TIMEOUT_MS = 2000;
/** The least time between two probes, however many checks arrive. */
const PROBE_PAUSE_MS = 100;
/** A server with no connection to spare has answered, and it may be the site's own pool that fills it. */
const SERVER_IS_FULL = /too many (?:clients|connections)|connection slots/;

/** Tells whether the database can be reached. It never rejects. */
type Probe = () => boolean | Promise<boolean>;

/** Wraps a listener's `serve`, which then gets every request but the check. */
export type HealthCheck = (serve: Serve) => Serve;

/** Answers at `path` ahead of the request pipeline, so that no guard, middleware or log sees the request. */
export function healthCheck(server: ServerState, path: string): HealthCheck {
  const reachesDatabase = isPostgresUrl(server.settings.db) ? postgresProbe(server.settings.db) : sqliteProbe(server);
  const withQuery = `${path}?`;
  const answer = async (exchange: Exchange): Promise<void> => {
    if (exchange.method !== "GET" && exchange.method !== "HEAD") return send(exchange, 405, "Method Not Allowed\n");
    const isReached = !server.isClosing && (await reachesDatabase());
    if (isReached && !server.isClosing) send(exchange, 200, "OK\n");
    else send(exchange, 503, "Service Unavailable\n");
  };
  return (serve) => (exchange) =>
    exchange.target === path || exchange.target.startsWith(withQuery) ? void answer(exchange) : serve(exchange);
}

function send(exchange: Exchange, status: number, body: string): void {
  if (exchange.closed) return;
  const headers = ["Cache-Control", "no-store", "Content-Type", "text/plain", "Content-Length", String(body.length)];
  if (status === 405) headers.push("Allow", "GET, HEAD");
  exchange.send(status, headers, exchange.method === "HEAD" ? undefined : body);
}

/** Looks at the file and sends no statement, which would create a database for a site that has none. */
function sqliteProbe({ stores }: ServerState): Probe {
  return () => {
    try {
      internalsOf(stores.db).file?.refuseIfLost();
      return true;
    } catch {
      return false;
    }
  };
}

/**
 * Has a connection of its own, since a busy pool is no reason to take a server out of service. That connection closes
 * itself once idle, and keeps no process alive.
 */
function postgresProbe(url: string): Probe {
  // The driver's timeouts drop a connection that has gone silent, so that a later probe makes a new one.
  const limits = `pool_size=1&connect_timeout=${PROBE_TIMEOUT_MS / 1000}&query_timeout=${PROBE_TIMEOUT_MS}`;
  const db = openDatabase(`${url}${url.includes("?") ? "&" : "?"}${limits}`);
  let shared: Promise<boolean> | undefined;
  let nextAt = 0;
  const ask = async (): Promise<boolean> => {
    await sleep(Math.max(0, nextAt - performance.now()));
    const answered = db.get("select 1").then(
      () => true,
      (error: Error) => SERVER_IS_FULL.test(error.message),
    );
    const isReached = await Promise.race([answered, sleep(PROBE_TIMEOUT_MS, false, { ref: false })]);
    nextAt = performance.now() + PROBE_PAUSE_MS;
    shared = undefined;
    return isReached;
  };
  return () => (shared ??= ask());
}
