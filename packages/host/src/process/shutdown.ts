import { threadsAreBusy } from "@dyd/db/internal";
import { DRAIN_TIMEOUT_MS } from "@dyd/runtime/internal";
import { onHangup } from "./hangup.ts";
import { printError } from "./output.ts";

/** The time for requests to drain, plus some for `onClose`. It is less than the ten seconds that Docker allows. */
export const SHUTDOWN_DEADLINE_MS = DRAIN_TIMEOUT_MS + 1500;

/** The one place where a site's process ends. It does not wait for the site's timers, only for its output. */
export function exitProcess(code: number): void {
  setTimeout(() => process.exit(code), 200);
  process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
}

interface Closing {
  deadlineMs?: number;
  /** Makes SIGHUP close too, once this has resolved. */
  afterHangup?(): Promise<void>;
}

/** On SIGTERM or SIGINT, calls `close` and then exits. Returns a function that does the same, for other triggers. */
export function closeOnSignals(
  close: () => Promise<unknown>,
  { deadlineMs = SHUTDOWN_DEADLINE_MS, afterHangup }: Closing = {},
): () => void {
  let closing = false;
  const stop = (): void => {
    // One Ctrl-C may arrive twice, from the terminal and from npm, so a second signal does not force an exit.
    if (closing) return;
    closing = true;
    setTimeout(() => {
      printError(`dyd: closing took more than ${deadlineMs / 1000} s; exiting now.`);
      if (threadsAreBusy()) process.kill(process.pid, "SIGKILL");
      exitProcess(0);
    }, deadlineMs);
    // `process.exit` blocks on a busy database thread, and then the deadline's timer could not fire.
    const exitWhenFree = (): void => (threadsAreBusy() ? void setTimeout(exitWhenFree, 20) : exitProcess(0));
    void close().finally(exitWhenFree);
  };
  process.on("SIGTERM", stop).on("SIGINT", stop);
  if (afterHangup) onHangup(() => void afterHangup().then(stop));
  return stop;
}
