import { printable, type ServerState } from "@dyd/runtime/internal";
import { monitorSlowness, type SlowEvent } from "./monitor.ts";

/** Of each kind, so that a flood of requests does not hide the statement that they wait for. */
const LINES_PER_WINDOW = 20;
const WINDOW_MS = 60_000;

interface Tally {
  count: number;
  slowestOmitted?: SlowEvent;
}

/** Writes what is slow to standard error, until the returned function is called. */
export function logSlowness(server: ServerState, limitMs: number): () => void {
  const tallies = new Map<SlowEvent["kind"], Tally>();
  let window: NodeJS.Timeout | undefined;

  const write = (message: string, { time, kind, ...details }: { time: Date; kind: string; omitted?: number }): void => {
    const entry = { time, level: "warn", message, slow: kind, ...details };
    process.stderr.write(`${server.settings.log === "json" ? JSON.stringify(entry) : printable(message)}\n`);
  };

  const endWindow = (): void => {
    clearTimeout(window);
    window = undefined;
    for (const [kind, { count, slowestOmitted }] of tallies) {
      if (!slowestOmitted) continue;
      const omitted = count - LINES_PER_WINDOW;
      const what = omitted === 1 ? `${kind} was` : `${kind}s were`;
      const message = `${omitted} more slow ${what} not logged in the last minute. The slowest: ${describe(slowestOmitted)}`;
      write(message, { time: new Date(), kind, omitted });
    }
    tallies.clear();
  };

  const stop = monitorSlowness(server, limitMs, (event) => {
    window ??= setTimeout(endWindow, WINDOW_MS).unref();
    const tally = tallies.get(event.kind) ?? { count: 0 };
    tallies.set(event.kind, tally);
    if (++tally.count <= LINES_PER_WINDOW) write(describe(event), event);
    else if (event.ms > (tally.slowestOmitted?.ms ?? 0)) tally.slowestOmitted = event;
    if (tally.count === LINES_PER_WINDOW + 1) {
      const message = `More than ${LINES_PER_WINDOW} slow ${event.kind}s in a minute. The rest are counted, and summed up at its end.`;
      write(message, { time: event.time, kind: event.kind });
    }
  });
  return () => {
    stop();
    endWindow();
  };
}

function describe(event: SlowEvent): string {
  const time = event.ms < 1000 ? `${event.ms} ms` : `${(event.ms / 1000).toFixed(1)} s`;
  if (event.kind === "stall") return `slow event loop: a stall of ${time}, in which this process answered nothing`;
  if (event.kind === "statement") return `slow statement: ${time} for ${event.statement}`;
  const route = event.route === undefined ? "" : ` (route ${event.route})`;
  return `slow request: ${time} for ${event.method} ${event.url}${route} [${event.requestId}]`;
}
