import type { Database } from "@dyd/db";
import { internalsOf } from "@dyd/db/internal";
import type { HostHooks } from "@dyd/runtime/internal";
import type { Invocation } from "../command-line/flags.ts";
import type { PassedSockets } from "./passed-sockets.ts";

/** A database file as a worker has seen it, and what happened to it if it is lost. */
interface Sighting {
  inode: string;
  loss?: string;
}

/** The options that the primary passes to a worker, as JSON in the variable `WORKER_OPTIONS_VARIABLE`. */
export interface WorkerOptions {
  invocation: Invocation;
  /** Each worker numbers its requests `firstSequence`, `firstSequence + step`, and so on. */
  firstSequence: number;
  step: number;
  /** The primary's descriptors, which it shares when a worker listens on one. */
  passed: PassedSockets;
  /** The database file that other workers have opened. */
  database?: Sighting | undefined;
  /** How the worker that this one replaces ended, for `onError`. */
  death?: string | undefined;
}

export type WorkerMessage =
  | { dyd: "listening"; url: string }
  | { dyd: "lease"; next: number }
  | { dyd: "stop" }
  | { dyd: "hangup" }
  | { dyd: "database"; sighting: Sighting }
  | { dyd: "published"; text: string };

export const WORKER_OPTIONS_VARIABLE = "DYD_INTERNAL_WORKER";
/** How many request numbers a worker reserves with the primary at a time. Its replacement starts past them. */
export const LEASE_LENGTH = 1000;

export const workerOptions: WorkerOptions | undefined = takeWorkerOptions();

function takeWorkerOptions(): WorkerOptions | undefined {
  const text = process.env[WORKER_OPTIONS_VARIABLE];
  // Child processes that the site starts must not take themselves for workers.
  delete process.env[WORKER_OPTIONS_VARIABLE];
  return text ? JSON.parse(text) : undefined;
}

/** True in exactly one process at a time: the only one, or the first worker and whichever replaces it. */
export function isFirstWorker(options: WorkerOptions | undefined): boolean {
  return !options || (options.firstSequence - 1) % options.step === 0;
}

export function sendToPrimary(message: WorkerMessage): void {
  process.send?.(message, undefined, undefined, () => {});
}

/** The primary passes what one worker publishes on to the others. */
export const workerRelay: NonNullable<HostHooks["relay"]> = {
  send: (text) => sendToPrimary({ dyd: "published", text }),
  onMessage: (receive) =>
    process.on("message", (message: WorkerMessage) => message?.dyd === "published" && receive(message.text)),
};

/** Holds all workers to one database file. One that opens it late would otherwise replace a deleted file by an empty one. */
export function shareDatabaseFile(db: Database, { database }: WorkerOptions): void {
  const { file } = internalsOf(db);
  if (!file) return;
  file.expected = database;
  file.onSighting = (sighting) => sendToPrimary({ dyd: "database", sighting });
  process.on("message", (message: WorkerMessage) => {
    if (message?.dyd === "database") file.expected = message.sighting;
  });
}

/** Numbers this worker's requests so that no other worker, living or dead, has used the number. */
export function workerSequence({ firstSequence, step }: WorkerOptions): () => number {
  let count = 0;
  return () => {
    // Renew when half of the numbers are used, so that the primary gets the message before they run out.
    if (count % (LEASE_LENGTH / 2) === 0)
      sendToPrimary({ dyd: "lease", next: firstSequence + (count + LEASE_LENGTH) * step });
    return firstSequence + count++ * step;
  };
}
