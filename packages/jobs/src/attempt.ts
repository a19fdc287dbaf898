import { inspect } from "node:util";
import { DbError } from "@dyd/db/internal";
import type { JobContext } from "./api.ts";
import type { Definition } from "./definition.ts";
import { MAX_ERROR_LENGTH, MAX_ERROR_PARTS } from "./limits.ts";
import { decodePayload } from "./payload.ts";
import type { Claim } from "./store.ts";

/** How long a job that timed out may keep its concurrency slot after its signal has aborted. */
const GRACE_MS = 1000;

export type Outcome = { kind: "done" } | { kind: "failed"; error: unknown } | { kind: "interrupted" };

/** One run of a job's function. */
export class Attempt {
  readonly claim: Claim;
  readonly outcome: Promise<Outcome>;
  private abort: AbortController | undefined;
  private settle!: (outcome: Outcome) => void;
  private timer: NodeJS.Timeout;
  private signalWasRead = false;
  /** Set once the attempt is aborted: the outcome to record if it then fails. */
  private abortOutcome: Outcome | undefined;

  constructor(claim: Claim, definition: Definition, shared: Omit<JobContext, "attempt" | "signal">) {
    this.claim = claim;
    this.outcome = new Promise((resolve) => (this.settle = resolve));
    this.timer = setTimeout(() => this.timeOut(definition), definition.timeout);
    // Most jobs never look at the signal, and making one costs more than the rest.
    const signal = { get: (): AbortSignal => this.signal(), enumerable: true };
    const context = Object.defineProperty({ ...shared, attempt: claim.attempts }, "signal", signal) as JobContext;
    void this.run(definition, context);
  }

  /** Aborts the attempt for a shutdown. The job may still finish within `waitMs`. */
  interrupt(waitMs: number): void {
    if (!this.abortOutcome)
      this.stop({ kind: "interrupted" }, new DOMException("The queue is closing.", "AbortError"), waitMs);
  }

  private async run({ run }: Definition, context: JobContext): Promise<void> {
    try {
      await run(decodePayload(this.claim.payload), context);
      // A job that watches its signal may have returned early, so after an abort it does not count as done.
      this.settle(this.abortOutcome && this.signalWasRead ? this.abortOutcome : { kind: "done" });
    } catch (error) {
      this.settle(this.abortOutcome ?? { kind: "failed", error });
    }
    clearTimeout(this.timer);
  }

  private signal(): AbortSignal {
    this.signalWasRead = true;
    return (this.abort ??= new AbortController()).signal;
  }

  private timeOut({ timeout }: Definition): void {
    const error = new DbError(
      "DYD_JOB_TIMEOUT",
      `It ran for more than ${timeout / 1000} s. Give it a longer timeout, or split its work.`,
    );
    this.stop({ kind: "failed", error }, error, GRACE_MS);
  }

  private stop(outcome: Outcome, reason: unknown, waitMs: number): void {
    this.abortOutcome = outcome;
    clearTimeout(this.timer);
    this.timer = setTimeout(this.settle, waitMs, outcome);
    (this.abort ??= new AbortController()).abort(reason);
  }
}

/** `job` is the name of the job, if an attempt of it failed. */
export type ErrorHandler = (error: unknown, summary: string, job?: string) => void;

/** `wait` is the time until the next attempt, if there is one. */
export function failureSummary(claim: Claim, { name, attempts }: Definition, wait: number | undefined): string {
  const next = wait === undefined ? "and is kept as failed" : `and runs again in ${Math.ceil(wait / 1000)} s`;
  return `The job ${name} failed attempt ${claim.attempts} of ${Math.max(attempts, claim.attempts)}, ${next}`;
}

/** An error as it is stored: its own text, then a line for each cause and each member of an `AggregateError`. */
export function errorText(error: unknown): string {
  // A set visits what is added during the loop, and ends a circle of causes.
  const errors = new Set([error]);
  const parts: string[] = [];
  for (const each of errors) {
    if (parts.length === MAX_ERROR_PARTS) return `${parts.join("\ncaused by: ")}\n… and more causes`;
    parts.push(textOf(each));
    if (each instanceof Error && each.cause !== undefined) errors.add(each.cause);
    if (each instanceof AggregateError && Array.isArray(each.errors))
      for (const member of each.errors.slice(0, MAX_ERROR_PARTS)) errors.add(member);
  }
  return parts.join("\ncaused by: ");
}

/** Each part is cut by itself, so that a long message does not crowd out its cause. */
function textOf(error: unknown): string {
  const text = error instanceof Error || typeof error === "string" ? String(error) : inspect(error);
  const cut = text.length - MAX_ERROR_LENGTH;
  return cut > 0 ? `${text.slice(0, MAX_ERROR_LENGTH)}… and ${cut} more characters` : text;
}
