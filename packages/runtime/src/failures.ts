import { AsyncLocalStorage } from "node:async_hooks";
import type { ErrorListener, ErrorSource } from "./api/failures.ts";
import { CLIENT_LEFT, codeOf, DydError, Fault, RequestError } from "./errors.ts";
import type { Log, LoggedRequest } from "./log.ts";

/** Logs an app's failures, and tells its `onError` listeners of them. A line that is no failure goes to `Log` alone. */
export class Failures {
  private readonly log: Log;
  private listeners: readonly ErrorListener[] = [];
  private readonly calls = new Set<Promise<void>>();
  /** Marks what listeners start. It slows promises, so it is made at the first failure. */
  private inListener: AsyncLocalStorage<true> | undefined;

  constructor(log: Log) {
    this.log = log;
  }

  listen(listener: ErrorListener): void {
    if (typeof listener !== "function") throw new DydError("DYD_BAD_ARGUMENT", "app.onError takes a function.");
    this.listeners = [...this.listeners, listener];
  }

  /** Logs `line`. Listeners get the error behind it, or, if nothing was thrown, one with that text. */
  readonly report = (line: string, error: unknown = new Fault(line)): void => {
    this.log.error(line);
    this.tell(error);
  };

  /** For a failure that has been logged. Listeners run once the caller has dealt with it, in its async context. */
  tell(error: unknown, source?: () => ErrorSource, request?: LoggedRequest): void {
    if (request && isClientsDoing(error)) return;
    for (const listener of this.listeners) {
      const call: Promise<void> = (this.inListener ??= new AsyncLocalStorage()).run(true, () =>
        Promise.resolve()
          .then(() => listener(error, source?.() ?? {}))
          .catch((own: unknown) => this.log.failure(own, "An onError listener failed", request))
          .then(() => void this.calls.delete(call)),
      );
      this.calls.add(call);
    }
  }

  /** For an error that nothing caught. One from a listener's own work is not passed on, since that would never end. */
  tellStray(error: unknown): void {
    if (codeOf(error) === "DYD_CLIENT_LEFT") return;
    if (!this.inListener?.getStore() && !isClientsDoing(error)) this.tell(error);
  }

  /** Waits for the listeners that are at work, and gives up on them after `ms`. */
  async settle(ms: number): Promise<void> {
    if (this.calls.size === 0) return;
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise((resolve) => (timer = setTimeout(resolve, Math.max(0, ms))));
    const awaited = [...this.calls];
    await Promise.race([Promise.allSettled(awaited), late]);
    clearTimeout(timer);
    const unfinished = awaited.filter((call) => this.calls.delete(call)).length;
    if (unfinished > 0) this.log.error(`Stopped waiting for onError listeners, with ${unfinished} still at work.`);
  }
}

function isClientsDoing(error: unknown): boolean {
  return error === CLIENT_LEFT || error instanceof RequestError;
}
