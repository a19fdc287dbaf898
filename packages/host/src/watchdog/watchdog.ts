import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { ServerState } from "@dyd/runtime/internal";
import { currentFrames } from "../process/stack-traces.ts";
import { Board, CELLS } from "./board.ts";
import { type Sighting, type ThreadData, watchMainThread } from "./thread.ts";
import { trackWork } from "./tracking.ts";

const PROBE = "dyd.watchdog";
const MAX_FRAMES = 10;

/**
 * Starts the thread that ends this process if its event loop is held for `limitMs`. It does nothing until the returned
 * function is called, and then watches for as long as the process lives, through its shutdown too.
 */
export async function prepareWatchdog(server: ServerState, limitMs: number): Promise<() => void> {
  const board = new Board();
  const tickMs = Math.min(limitMs / 10, 250);
  const runningRequest = trackWork(server, board);
  // Runs in an interrupt, on top of the stack of the code that is stuck.
  const sight = (): Sighting => {
    const request = runningRequest();
    const { own, all } = currentFrames();
    const frames = (own.length > 0 ? own : all).slice(0, MAX_FRAMES);
    return {
      slot: board.shared.cells[CELLS.work] ?? 0,
      frames,
      isOwn: own.length > 0,
      requestId: request && server.idOf(request),
    };
  };
  Object.defineProperty(globalThis, Symbol.for(PROBE), { value: sight, configurable: true });
  const workerData: ThreadData = {
    ...board.shared,
    indexes: CELLS,
    limitMs,
    tickMs,
    json: server.settings.log === "json",
    probe: `globalThis[Symbol.for("${PROBE}")]()`,
  };
  const thread = new Worker(`(${watchMainThread})()`, { eval: true, execArgv: [], workerData });
  await once(thread, "message");
  thread.on("error", (error: Error) => server.failures.report(`The watchdog has stopped: ${error.message}`, error));
  thread.unref();
  return () => {
    board.beat();
    setInterval(() => board.beat(), tickMs).unref();
  };
}
