import type { Session } from "node:inspector";
import type { CELLS, SharedBoard } from "./board.ts";

export interface ThreadData extends SharedBoard {
  indexes: typeof CELLS;
  limitMs: number;
  tickMs: number;
  json: boolean;
  /** Evaluated on the main thread, to a `Sighting`. */
  probe: string;
}

/** What the main thread tells when it is interrupted. */
export interface Sighting {
  /** The work that was running, as the board has it. */
  slot: number;
  /** Innermost first. */
  frames: string[];
  /** Whether those are in the site's own files. */
  isOwn: boolean;
  requestId: string | undefined;
}

/** The watchdog's thread. It runs from its source text, so it can use nothing else of this module, nor any import. */
export function watchMainThread(): void {
  const ANSWER_WAIT_MS = 500;
  const SAMPLES = 200;
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { cells, texts, slotBytes, indexes, limitMs, tickMs, json, probe } = workerData as ThreadData;
  const sleep = (ms: number): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, ms, undefined));
  const read = (slot: number): string =>
    Buffer.from(texts.slice(slot * slotBytes, (slot + 1) * slotBytes))
      .toString()
      .replace(/\0.*/s, "");

  /** The inspector interrupts running JavaScript and regular expressions. This session is in memory, and has no port. */
  function connect(): Session {
    const session = new (process.getBuiltinModule("node:inspector").Session)();
    session.connectToMainThread();
    return session;
  }

  /** Undefined if the main thread does not answer, since it is in a native call. */
  async function look(beats: number): Promise<Sighting | "paused" | undefined> {
    const session = connect();
    // Enabling the debugger repeats the event of a pause that is under way.
    const paused = new Promise<"paused">((resolve) => session.once("Debugger.paused", () => resolve("paused")));
    session.post("Debugger.enable");
    // Parsing a large source map takes a while, but a call that is known to block will not answer.
    const silence = sleep(ANSWER_WAIT_MS * (Atomics.load(cells, indexes.call) ? 1 : 4));
    let best: Sighting | undefined;
    // A chain of microtasks is often interrupted between two of them, where none of the site's code is on the stack.
    for (let count = 0; count < SAMPLES && !best?.isOwn && (count === 0 || cells[indexes.beats] === beats); count++) {
      const answer = new Promise<Sighting | undefined>((resolve) =>
        session.post("Runtime.evaluate", { expression: probe, returnByValue: true }, (_, reply) =>
          resolve(reply?.result.value),
        ),
      );
      const sighting = await Promise.race([paused, answer, silence]);
      if (sighting === "paused") {
        session.disconnect();
        return sighting;
      }
      if (!sighting) break;
      if (sighting.isOwn || !best?.slot) best = sighting;
    }
    return best;
  }

  function report(sighting: Sighting | undefined, workSlot: number, call: string): void {
    const work = read(sighting?.slot ?? workSlot);
    const [innermost, ...outer] = sighting?.frames ?? [];
    const where = innermost ? `at ${innermost}` : call || (sighting ? "in dyd or Node" : "in a native call");
    const who = work || "Code outside any request or job";
    const { requestId } = sighting ?? {};
    const headline = `watchdog: ${who} is stuck ${where}. The event loop was held for ${limitMs / 1000} s, so process ${process.pid} ends.`;
    const message = [headline + (requestId && !json ? ` [${requestId}]` : ""), ...outer].join("\n    at ");
    const [, method, url] = /^([A-Z-]+) (\S+)$/.exec(work) ?? [];
    const [, job] = /^The job (.*) \(id \d+\)$/.exec(work) ?? [];
    const line = json
      ? JSON.stringify({ time: new Date(), level: "error", method, url, job, message, requestId })
      : message.replace(/[^\P{Cc}\n]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
    // A thread's process.stderr goes through the main thread.
    process.getBuiltinModule("node:fs").writeSync(2, `${line}\n`);
  }

  function end(sighting: Sighting | undefined, workSlot: number, call: string): void {
    try {
      report(sighting, workSlot, call);
    } catch {
      // A closed or full log must not keep the process alive.
    }
    process.kill(process.pid, "SIGKILL");
    // The first process of a container cannot signal itself.
    connect().post("Runtime.evaluate", { expression: "process.reallyExit(1)" });
    // The message is dropped if this thread ends first.
    setInterval(() => {}, limitMs);
  }

  async function watch(): Promise<void> {
    const neverNotified = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    let beats = 0;
    let heldMs = 0;
    let wasPaused = false;
    for (;;) {
      const before = performance.now();
      // A timer would run this thread's event loop at each tick, which doubles its cost.
      Atomics.wait(neverNotified, 0, 0, tickMs);
      const latest = Atomics.load(cells, indexes.beats);
      if (latest === 0 || latest !== beats) {
        [beats, heldMs, wasPaused] = [latest, 0, false];
        continue;
      }
      // This thread is suspended along with the main one, so a long sleep counts for little.
      heldMs += Math.min(performance.now() - before, tickMs * 2);
      if (heldMs < limitMs + tickMs) continue;
      const [workSlot, call] = [Atomics.load(cells, indexes.work), read(Atomics.load(cells, indexes.call))];
      const sighting = await look(beats).catch(() => undefined);
      // Code that a debugger has just let go gets the whole time again.
      if (sighting !== "paused" && !wasPaused) return end(sighting, workSlot, call);
      [heldMs, wasPaused] = [0, sighting === "paused"];
    }
  }

  parentPort?.postMessage("watching");
  void watch();
}
