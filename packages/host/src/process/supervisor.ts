import type { ChildProcess } from "node:child_process";
import type { Worker } from "node:cluster";
import { isReserved, learnOpenFileLimit, reportOutOfFiles } from "@dyd/runtime/internal";
import type { Launch } from "../host.ts";
import { watched } from "../trial/load.ts";
import { printError } from "./output.ts";
import type { PassedSockets } from "./passed-sockets.ts";
import { closeOnSignals, exitProcess, SHUTDOWN_DEADLINE_MS } from "./shutdown.ts";
import { LEASE_LENGTH, WORKER_OPTIONS_VARIABLE, type WorkerMessage, type WorkerOptions } from "./worker.ts";

/** The pause before replacing a worker that died before it listened, so that a lasting fault does not spin. */
const RETRY_DELAY_MS = 1000;

/** Starts `count` workers and replaces those that die. Resolves to the URL once all of them listen. */
export async function superviseWorkers(
  count: number,
  { host, invocation }: Launch,
  passed: PassedSockets,
): Promise<string> {
  const cluster = (await import("node:cluster")).default;
  const isSocketActivated = (passed.site ?? passed.http) !== undefined;
  // Let workers accept directly. A primary drops the connections that it holds when it stops, whereas those still
  // queued in systemd's socket wait for the next process.
  if (isSocketActivated) cluster.schedulingPolicy = cluster.SCHED_NONE;
  host.prepareWorkers?.(cluster);
  learnOpenFileLimit();
  const alive = new Set<Worker>();
  const listening = new Set<Worker>();
  let state: "starting" | "serving" | "stopping" = "starting";
  let database: WorkerOptions["database"];

  const start = (firstSequence: number, death?: string): Promise<string> => {
    const options: WorkerOptions = { invocation, firstSequence, step: count, passed, database, death };
    const worker = cluster.fork({
      ...(firstSequence === 1 && watched.trial?.variables),
      [WORKER_OPTIONS_VARIABLE]: JSON.stringify(options),
    });
    alive.add(worker);
    closePendingConnectionsAtExit(worker.process);
    let nextSequence = firstSequence + LEASE_LENGTH * count;
    worker.on("error", () => {});
    worker.once("exit", (code, signal) => {
      alive.delete(worker);
      const listened = listening.delete(worker);
      if (state === "starting" && !listened) return exitProcess(code || 1);
      if (state === "stopping") return;
      if (isSocketActivated && listening.size === 0) {
        // Node closes the socket when its last worker ends, and only systemd can pass it again.
        printError("dyd: every worker has ended; exiting, for systemd to start the site again.");
        return exitProcess(1);
      }
      const ending = `${worker.process.pid} ended (${signal ?? `exit code ${code}`})`;
      printError(`dyd: worker ${ending}; starting another.`);
      const replace = (): unknown =>
        state !== "stopping" && start(nextSequence, `The worker ${ending}, and was replaced.`);
      setTimeout(replace, listened ? 0 : RETRY_DELAY_MS);
    });
    return new Promise((resolve) => {
      worker.on("message", (message: WorkerMessage) => {
        if (message?.dyd === "lease") nextSequence = message.next;
        if (message?.dyd === "database" && !database?.loss) database = message.sighting;
        if (message?.dyd === "published" || message?.dyd === "database")
          for (const other of alive) if (other !== worker) other.send(message, () => {});
        if (message?.dyd !== "listening") return;
        // A worker misses the messages that come while it starts.
        if (database) worker.send({ dyd: "database", sighting: database } satisfies WorkerMessage, () => {});
        listening.add(worker);
        resolve(message.url);
      });
    });
  };

  // A site's own listener may be in `setup`, which runs only in the workers.
  process.on("SIGHUP", () => {
    for (const worker of listening) worker.send({ dyd: "hangup" } satisfies WorkerMessage, () => {});
  });
  closeOnSignals(
    async () => {
      state = "stopping";
      await Promise.all([...alive].map(stopWorker));
    },
    { deadlineMs: SHUTDOWN_DEADLINE_MS + 300 },
  );

  // One worker starts first, so that a port in use or a failing migration is reported once.
  const url = await start(1);
  await Promise.all(Array.from({ length: count - 1 }, (_, index) => start(index + 2)));
  if (state === "starting") state = "serving";
  return url;
}

function stopWorker(worker: Worker): Promise<unknown> {
  // A signal cannot be caught on Windows, and a message is missed by a worker that is still starting.
  if (process.platform === "win32") worker.send({ dyd: "stop" } satisfies WorkerMessage);
  else worker.process.kill("SIGTERM");
  // A worker stuck in a loop handles neither the signal nor the message.
  setTimeout(() => worker.process.kill("SIGKILL"), SHUTDOWN_DEADLINE_MS + 100);
  return new Promise((resolve) => worker.once("exit", resolve));
}

function reportShortage(): void {
  reportOutOfFiles((line) => printError(`dyd: ${line}`));
}

type Send = (
  message: { act?: string; seq?: number },
  handle?: { fd?: number; close(): void },
  ...rest: unknown[]
) => boolean;

/**
 * Closes the connections that a worker had not acknowledged when it died. Node's primary would keep them open, and
 * their clients would wait for ever. They cannot go to another worker, since some of their data may have been read.
 */
function closePendingConnectionsAtExit(worker: ChildProcess): void {
  const unacknowledged = new Map<number | undefined, { close(): void }>();
  const send = worker.send.bind(worker) as Send;
  const trackingSend: Send = (message, handle, ...rest) => {
    if (message.act === "newconn" && handle) unacknowledged.set(message.seq, handle);
    // Connections wait here for a worker, so the primary can run out too.
    if (isReserved(handle?.fd)) reportShortage();
    return send(message, handle, ...rest);
  };
  Object.assign(worker, { send: trackingSend });
  worker.on("internalMessage", ({ ack }: { ack?: number }) => unacknowledged.delete(ack));
  worker.on("internalMessage", ({ cmd }: { cmd?: string }) => {
    const [ack] = unacknowledged.keys();
    if (cmd !== "NODE_HANDLE_NACK" || ack === undefined) return;
    // The worker had no descriptor for the connection. Node would wait for its answer, and never send it another.
    reportShortage();
    worker.emit("internalMessage", { cmd: "NODE_CLUSTER", ack, accepted: true });
  });
  worker.once("exit", () => {
    for (const handle of unacknowledged.values()) handle.close();
  });
}
