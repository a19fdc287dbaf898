import { internalsOf } from "@dyd/db/internal";
import { maskSecrets, type ServerState } from "@dyd/runtime/internal";
import { statementText } from "./statement-text.ts";

type SlowThing =
  | { kind: "request"; method: string; url: string; route: string | undefined; status: number; requestId: string }
  | { kind: "statement"; statement: string }
  | { kind: "stall" };

/** Something that took longer than `--slow`. Its URL is masked, and its statement holds no values. */
export type SlowEvent = SlowThing & { time: Date; ms: number };

/** Times on the clock of `performance.now()`. */
interface Span {
  from: number;
  to: number;
}

const KEPT_PAUSES = 16;

/**
 * Tells `listener` of slow requests, statements and stalls, and returns the function that stops it. Each waits for
 * the next tick of one timer, since only then is it known whether the process was suspended meanwhile.
 */
export function monitorSlowness(
  server: ServerState,
  limitMs: number,
  listener: (event: SlowEvent) => void,
): () => void {
  const { observer } = internalsOf(server.stores.db);
  const tickMs = Math.min(Math.max(limitMs / 10, 10), 1000);
  const suspects: (Span & { thing: SlowThing })[] = [];
  let pauses: Span[] = [];
  let last = { at: performance.now(), idle: performance.nodeTiming.idleTime };
  let wasContinued = false;

  const suspect = (thing: SlowThing, ms: number, to = performance.now()): void =>
    void suspects.push({ thing, from: to - ms, to });

  const judge = (): void => {
    const now = { at: performance.now(), idle: performance.nodeTiming.idleTime };
    const elapsed = now.at - last.at;
    const idle = now.idle - last.idle;
    // A loop that waits for longer than its timer allows was suspended. If it was busy then, only SIGCONT tells.
    const paused = (wasContinued || (elapsed > limitMs && mayBeDebugged()) ? elapsed : idle) - tickMs;
    if (paused > tickMs) pauses = [...pauses.slice(1 - KEPT_PAUSES), { from: last.at, to: now.at }];
    else if (elapsed - idle > Math.max(limitMs, tickMs * 2)) suspect({ kind: "stall" }, elapsed - idle);
    last = now;
    wasContinued = false;
    for (const { thing, ...span } of suspects.splice(0)) {
      const ms = pauses.reduce((rest, pause) => rest - overlap(pause, span), span.to - span.from);
      if (ms > limitMs) listener({ ...thing, time: new Date(Date.now() - (now.at - span.to)), ms: Math.round(ms) });
    }
  };

  // Signals are delivered after timers, and before immediates.
  const timer = setInterval(() => setImmediate(judge), tickMs).unref();
  const onContinued = (): void => void (wasContinued = true);
  process.on("SIGCONT", onContinued);
  observer.ran = (text, ms) => {
    if (ms > limitMs) suspect({ kind: "statement", statement: statementText(text) }, ms);
  };
  server.hooks.answered = (request, { sentStatus: status, streamedAt }, route, ms) => {
    if (ms <= limitMs) return;
    const { method, target } = request;
    const requestId = server.idOf(request);
    suspect({ kind: "request", method, url: maskSecrets(target), route, status, requestId }, ms, streamedAt);
  };
  return () => {
    clearInterval(timer);
    process.off("SIGCONT", onContinued);
    delete observer.ran;
    delete server.hooks.answered;
    judge();
  };
}

function overlap(one: Span, other: Span): number {
  return Math.max(0, Math.min(one.to, other.to) - Math.max(one.from, other.from));
}

/** A debugger's pause cannot be told from a stall afterwards. */
function mayBeDebugged(): boolean {
  return process.features.inspector && process.getBuiltinModule("node:inspector").url() !== undefined;
}
