import { AsyncLocalStorage } from "node:async_hooks";
import { ambientTransaction } from "@dyd/db/internal";
import { DydError } from "../errors.ts";
import { MAX_WAITING_PASSWORDS } from "../limits.ts";
import type { Report } from "../log.ts";
import { clientLeftError, type Departure } from "../response/departure.ts";

/** The part of a request that the queue needs. */
interface Asker {
  readonly departure: Departure;
  readonly transactionDb: unknown;
  readonly report: Report;
}

export type Purpose = "check" | "new hash";

interface Waiting {
  /** Without one, the hash is never dropped. */
  asker: Asker | undefined;
  proceed(): void;
  drop(error: Error): void;
}

let requests: AsyncLocalStorage<Asker> | undefined;
let running = 0;
let waiting: Waiting[] = [];
let unreported: { count: number; report: Report } | undefined;

/** `verifyPassword` has no `ctx`, so finding its request takes `AsyncLocalStorage`. That slows promises, so it starts here. */
export function followRequests(): void {
  requests ??= new AsyncLocalStorage();
}

/** Runs a request's code so that its password checks can be dropped if its client leaves. */
export function runAsAsker<State extends Asker, Server, Exchange>(
  asker: State,
  code: (server: Server, state: State, exchange: Exchange) => void,
  server: Server,
  exchange: Exchange,
): void {
  if (requests) requests.run(asker, code, server, asker, exchange);
  else code(server, asker, exchange);
}

/**
 * Runs one or two hashes at a time, which bounds the memory and leaves a core and most of the thread pool to pages. A
 * check is dropped if its client leaves while it waits. A new hash never is, since it is about to be stored.
 */
export async function inTurn<T>(purpose: Purpose, hash: () => Promise<T>): Promise<T> {
  followRequests();
  if (waiting.length >= MAX_WAITING_PASSWORDS) dropAbandoned();
  if (waiting.length >= MAX_WAITING_PASSWORDS) {
    const message = `More than ${MAX_WAITING_PASSWORDS} passwords wait to be hashed. Put ctx.rateLimit before this.`;
    throw new DydError("DYD_PASSWORDS_BUSY", message);
  }
  if (running < (process.getBuiltinModule("node:os").availableParallelism() > 2 ? 2 : 1)) running++;
  else {
    const asker = purpose === "check" ? currentAsker() : undefined;
    await new Promise<void>((proceed, drop) => waiting.push({ asker, proceed, drop }));
  }
  try {
    return await hash();
  } finally {
    dropAbandoned();
    // Logged here, so that there is at most a line for each hash, however many clients come and go.
    unreported?.report(`Dropped password checks whose clients had left: ${unreported.count}.`);
    unreported = undefined;
    const next = waiting.shift();
    if (next) next.proceed();
    else running--;
  }
}

function currentAsker(): Asker | undefined {
  const asker = requests?.getStore();
  return asker && !asker.transactionDb && !ambientTransaction() && asker.departure.mayLeave() ? asker : undefined;
}

function dropAbandoned(): void {
  waiting = waiting.filter(({ asker, drop }) => {
    if (!asker?.departure.hasLeft()) return true;
    (unreported ??= { count: 0, report: asker.report }).count++;
    // It rejects, since `false` would pass for a wrong password.
    drop(clientLeftError("A password check"));
    return false;
  });
}
