import { setTimeout as sleep } from "node:timers/promises";
import type { Database, Queries } from "@dyd/db";
import { DbError, internalsOf, isDatabase, requireInternals } from "@dyd/db/internal";
import type { AnyJob, EnqueueOptions, Queue, QueueOptions } from "./api.ts";
import type { ErrorHandler } from "./attempt.ts";
import { type Definition, definitionOf, type Holder } from "./definition.ts";
import { MAX_DELAY_MS, MAX_JOB_NAMES, MAX_KEY_BYTES } from "./limits.ts";
import { encodePayload } from "./payload.ts";
import { type AroundAttempt, Runner } from "./runner.ts";
import { JobStore } from "./store.ts";
import { createTable } from "./table.ts";

/** Options for a program that embeds the queue, as the runtime does. */
export interface QueueSetup {
  report: ErrorHandler;
  /** Further members of each job's context. */
  extras?: object;
  /** The handle through which the running code should enqueue, if it has one of its own. */
  currentDb?(): Queries | undefined;
  /** Whether the running code belongs to this queue rather than to another that has the same job. */
  isCurrent?(): boolean;
  aroundAttempt?: AroundAttempt;
}

const RETRY_MS = 1000;

/**
 * Makes a queue that starts to run each job as it is added.
 *
 * @example
 * const queue = openQueue(openDatabase("app.db"));
 * queue.add(welcome);
 */
export function openQueue(db: Database, { run = true, onError }: QueueOptions = {}): Queue {
  if (!isDatabase(db)) throw new DbError("DYD_BAD_JOB", "openQueue takes a database from openDatabase.");
  requireInternals(db, "@dyd/jobs", ["openTransaction", "exclusively", "afterCommit", "listen"]);
  const report: ErrorHandler = (error, summary) =>
    onError ? onError(error, summary) : console.error(`${summary}:`, error);
  const queue = new JobQueue(db, { report });
  if (run) queue.start();
  return { add: (job) => queue.add(job), close: () => queue.close() };
}

/** A queue. It accepts jobs at once, and runs them after `start`. */
export class JobQueue {
  readonly db: Database;
  readonly definitions = new Map<string, Definition>();
  private readonly setup: QueueSetup;
  private readonly locations = new Map<string, string | undefined>();
  private readonly store: JobStore;
  private runner: Runner | undefined;
  private creatingTable: Promise<void> | undefined;
  private starting: Promise<void> = Promise.resolve();
  private hasTable = false;
  private started = false;
  private closed = false;

  constructor(db: Database, setup: QueueSetup) {
    this.db = db;
    this.setup = setup;
    this.store = new JobStore(db);
  }

  /** `location` is where the job is defined, for error messages. */
  add(job: AnyJob, location?: string): void {
    const definition = definitionOf(job);
    const invalid = (why: string): DbError => new DbError("DYD_BAD_JOB", why);
    if (!definition) throw invalid("This takes what job(…) returns.");
    const { name } = definition;
    if (this.definitions.get(name) === definition) return;
    if (this.definitions.has(name)) {
      const locations = [this.locations.get(name), location].filter(Boolean).join(" and ");
      throw invalid(`Two jobs are called ${name}${locations ? `, at ${locations}` : ""}. Rename one.`);
    }
    if (this.definitions.size >= MAX_JOB_NAMES) throw invalid(`A queue takes ${MAX_JOB_NAMES} kinds of job.`);
    this.hold(definition);
    this.definitions.set(name, definition);
    this.locations.set(name, location);
    if (this.started) this.startRunning(definition);
  }

  start(): void {
    if (this.started) return;
    this.started = true;
    for (const definition of this.definitions.values()) this.startRunning(definition);
  }

  /** Creates the table if necessary and returns the runner, which claims no jobs until `start` is called. */
  async prepared(): Promise<Runner> {
    await this.ensureTable(this.db);
    return (this.runner ??= new Runner(this.db, this.setup.extras ?? {}, this.setup.report, this.setup.aroundAttempt));
  }

  /** Jobs can still be enqueued afterwards, by requests that are finishing. */
  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([this.runner?.close(), this.starting]);
    await this.runner?.close();
  }

  /** Lets the job's `enqueue` reach this queue. It is not told which database is meant, so there may be only one. */
  private hold(definition: Definition): void {
    const { name, holders: earlier = [] } = definition;
    const internals = internalsOf(this.db);
    const identity = (): unknown => (internals.identity ? internals.identity() : this.db);
    const isOpen = (holder: Holder): boolean => holder.database() !== undefined;
    if (earlier.some((holder) => isOpen(holder) && holder.database() !== identity())) {
      const fix = "Close that one first, or call job(…) once for each.";
      throw new DbError("DYD_BAD_JOB", `The job ${name} belongs to an app or queue with another database. ${fix}`);
    }
    const own: Holder = {
      database: () => (this.closed ? undefined : identity()),
      isCurrent: () => this.setup.isCurrent?.() || internals.openTransaction() !== undefined,
      enqueue: (payload, options) => this.enqueue(name, payload, options),
    };
    // The latest is kept even if it is closed, since its requests may still be finishing.
    const holders = [own, ...earlier.filter((holder, index) => index === 0 || isOpen(holder))];
    const choose = (): Holder => holders.find((holder) => holder.isCurrent()) ?? holders.find(isOpen) ?? own;
    definition.holders = holders;
    definition.enqueue = holders.length === 1 ? own.enqueue : (payload, options) => choose().enqueue(payload, options);
  }

  /** Stores the job's schedule and hands the job to the runner, retrying until the database can be reached. */
  private startRunning(definition: Definition): void {
    this.starting = this.starting.then(async () => {
      for (let tries = 0; !this.closed; tries++) {
        try {
          const runner = await this.prepared();
          await runner.schedules.add(definition);
          return runner.add(definition);
        } catch (error) {
          if ((error as DbError).code === "DYD_DB_CLOSED") return;
          if (tries === 0) this.setup.report(error, "The job queue cannot start, and keeps trying");
          await sleep(RETRY_MS);
        }
      }
    });
  }

  private async enqueue(name: string, payload: unknown, { delay = 0, key, ...others }: EnqueueOptions): Promise<void> {
    const invalid = (why: string): DbError =>
      new DbError("DYD_JOB_ARGUMENT", `The job ${name} cannot be enqueued: ${why}.`);
    const [unknown] = Object.keys(others);
    if (unknown) throw invalid(`its options are delay and key, not ${unknown}`);
    if (typeof delay !== "number" || !(Math.abs(delay) <= MAX_DELAY_MS))
      throw invalid("its delay must be milliseconds, up to 100 years");
    if (
      key !== undefined &&
      (typeof key !== "string" || Buffer.byteLength(key) > MAX_KEY_BYTES || /[\0\p{Cs}]/u.test(key))
    ) {
      throw invalid(`its key must be text of up to ${MAX_KEY_BYTES} bytes`);
    }
    const text = encodePayload(name, payload);
    const db = this.setup.currentDb?.() ?? this.db;
    if (!this.hasTable) await this.ensureTable(db);
    const inTransaction = internalsOf(db).openTransaction() !== undefined;
    const wake = (): void => this.runner?.wake(name, delay);
    if (inTransaction) internalsOf(db).afterCommit(wake);
    await this.store.insert(db, name, text, Math.max(0, Math.ceil(delay)), key ?? null);
    if (!inTransaction) wake();
  }

  /** Inside a transaction the result is not cached, because the transaction may still roll back the new table. */
  private async ensureTable(db: Queries): Promise<void> {
    if (this.hasTable) return;
    if (internalsOf(db).openTransaction()) return await createTable(db);
    await (this.creatingTable ??= createTable(db).finally(() => (this.creatingTable = undefined)));
    this.hasTable = true;
  }
}
