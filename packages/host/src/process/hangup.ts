import { closeSync } from "node:fs";
import { isatty } from "node:tty";
import { outliveOutput, warn } from "./output.ts";
import { type WorkerMessage, workerOptions } from "./worker.ts";

/** A worker's own SIGHUP and the primary's word of one are the same signal if they come this close together. */
const SAME_SIGNAL_MS = 1000;
/** The word may overtake the signal. */
const SIGNAL_WAIT_MS = 50;

/** Calls `listener` on SIGHUP in place of ending the process, which from then on may have no terminal. */
export function onHangup(listener: () => void): void {
  outliveOutput();
  process.on("SIGHUP", listener);
  const terminals = [0, 1, 2].filter((fd) => isatty(fd));
  if (terminals.length > 0) process.on("exit", () => closeLostTerminals(terminals));
}

/** Keeps a server running, as nginx and Caddy do. `isQuiet` is for a process whose parent speaks for it. */
export function keepServingOnHangup(isQuiet: boolean): void {
  onHangup(() => {
    if (!isQuiet)
      warn("dyd: SIGHUP received; still serving. SIGTERM stops the server, and a restart reads new settings.");
  });
  if (workerOptions) hearPrimarysHangups();
}

/** A site's own listener in a worker runs once, whether the signal went to the primary or to the whole group. */
function hearPrimarysHangups(): void {
  let unmatchedSignals: number[] = [];
  let isRelaying = false;
  process.on("SIGHUP", () => {
    if (!isRelaying) unmatchedSignals.push(performance.now());
  });
  process.on("message", (message: WorkerMessage) => {
    if (message?.dyd !== "hangup") return;
    const toldAt = performance.now();
    setTimeout(() => {
      unmatchedSignals = unmatchedSignals.filter((at) => at > toldAt - SAME_SIGNAL_MS);
      if (unmatchedSignals.shift() !== undefined) return;
      isRelaying = true;
      try {
        process.emit("SIGHUP", "SIGHUP");
      } finally {
        isRelaying = false;
      }
    }, SIGNAL_WAIT_MS);
  });
}

/** As it exits, Node restores the modes of the terminals that it started with, and aborts if one has gone. */
function closeLostTerminals(terminals: readonly number[]): void {
  for (const fd of terminals) {
    try {
      if (!isatty(fd)) closeSync(fd);
    } catch {
      // The site has closed it.
    }
  }
}
