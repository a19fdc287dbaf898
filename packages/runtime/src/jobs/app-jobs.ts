import { AsyncLocalStorage } from "node:async_hooks";
import type { Database, Queries } from "@dyd/db";
import { job as queuedJob } from "@dyd/jobs";
import { type AnyJob, JobQueue, PROCESS_DIED, type QueueSetup } from "@dyd/jobs/internal";
import type { DefineJob } from "../api/jobs.ts";
import { Fault } from "../errors.ts";
import type { Failures } from "../failures.ts";
import type { Log } from "../log.ts";

/**
 * Defines work that runs outside a request: at least once, and again if it fails. Export it from any `.ts` module.
 *
 * @example
 * export const welcome = job("welcome", async (userId: number, { db, render }) => { … });
 * await welcome.enqueue(user.id, { delay: 60_000 });
 */
export const job = queuedJob as DefineJob;

/** Logs what the queue reports. Its notices, which are text about no attempt, are not failures. */
export function jobReporter(log: Log, failures: Failures): QueueSetup["report"] {
  return (error, summary, name) => {
    log.failure(error, summary);
    if (name !== undefined) failures.tell(error === PROCESS_DIED ? new Fault(error) : error, () => ({ job: name }));
    else if (typeof error !== "string") failures.tell(error);
  };
}

/** The part of a request that jobs need: its own connection, while that is in a transaction. */
interface JobRequest {
  readonly transactionDb: Queries | undefined;
  readonly departure: { hasWritten: boolean };
}

/** An app's job queue, created on first use so that an app without jobs pays nothing. */
export class AppJobs {
  private readonly db: Database;
  private readonly setup: () => QueueSetup;
  private instance: JobQueue | undefined;
  private requests: AsyncLocalStorage<JobRequest> | undefined;

  constructor(db: Database, setup: () => QueueSetup) {
    this.db = db;
    this.setup = setup;
  }

  get queue(): JobQueue {
    return (this.instance ??= new JobQueue(this.db, {
      ...this.setup(),
      currentDb: () => {
        const request = this.requests?.getStore();
        // This is asked as a job is enqueued, which is a write.
        if (request) request.departure.hasWritten = true;
        return request?.transactionDb;
      },
      isCurrent: () => this.requests?.getStore() !== undefined,
    }));
  }

  add(job: AnyJob, source?: string): void {
    this.queue.add(job, source);
    this.requests ??= new AsyncLocalStorage();
  }

  /**
   * Runs a request's code so that `enqueue`, which has no `ctx`, can find and join the request's open transaction. That
   * takes `AsyncLocalStorage`, which is used only if the app has jobs.
   */
  runInRequest<Arguments extends unknown[], Result>(
    request: JobRequest,
    code: (...args: Arguments) => Result,
    ...args: Arguments
  ): Result {
    return this.requests ? this.requests.run(request, code, ...args) : code(...args);
  }

  async close(): Promise<void> {
    await this.instance?.close();
  }
}
