import { AsyncResource } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "@dyd/db";
import { internalsOf, type Subscription } from "@dyd/db/internal";
import { Attempt, type ErrorHandler, errorText, failureSummary, type Outcome } from "./attempt.ts";
import type { Definition } from "./definition.ts";
import { CLOSE_WAIT_MS, POLL_MS, SWEEP_MS } from "./limits.ts";
import { OwnerIds } from "./owners.ts";
import { ScheduleKeeper } from "./schedule-keeper.ts";
import { type Claim, JobStore } from "./store.ts";
import { Sweeper } from "./sweeper.ts";
import { CHANNEL } from "./table.ts";
import { Upkeep } from "./upkeep.ts";

/** This process's concurrency slots for the jobs of one name. */
interface Slots {
  definition: Definition;
  /** How many attempts are running. */
  running: number;
  claiming: boolean;
  /** Whether a job may be due, so that a claim is worth trying. */
  mayBeDue: boolean;
}

/** Calls `start`, which begins an attempt of the job with that name and id. */
export type AroundAttempt = <Result>(name: string, id: number, start: () => Result) => Result;

const RETRY_MS = 1000;

/** Claims jobs and runs them. */
export class Runner {
  readonly store: JobStore;
  readonly owners: OwnerIds;
  readonly schedules: ScheduleKeeper;
  private readonly db: Database;
  private readonly extras: object;
  private readonly report: ErrorHandler;
  private readonly around: AroundAttempt | undefined;
  /** A job must not run in the context of the request that woke it, and so in that request's transaction. */
  private readonly scope = new AsyncResource("dyd-job");
  private readonly slotsByName = new Map<string, Slots>();
  private readonly attempts = new Set<Attempt>();
  /** Claims and attempts, until their outcomes are stored. */
  private readonly work = new Set<Promise<unknown>>();
  private readonly subscription: Subscription | undefined;
  private readonly sweepTimer: NodeJS.Timeout;
  private pollTimer: NodeJS.Timeout | undefined;
  /** `again` means that a poll was asked for during the current one, so the next follows at once. */
  private polling: "no" | "yes" | "again" = "no";
  /** As the last poll found it. */
  private hasWaitingJobs = false;
  private outageReported = false;
  private closing = false;

  constructor(db: Database, extras: object, report: ErrorHandler, around?: AroundAttempt) {
    this.around = around;
    this.db = db;
    this.extras = extras;
    this.report = report;
    this.store = new JobStore(db);
    const poll = (): void => void this.poll();
    const onFailure = (cause: string): void =>
      report(new Error(cause), "The job queue cannot listen for new jobs, and keeps trying");
    this.subscription = internalsOf(db).listen(CHANNEL, { onMessage: poll, onGap: poll, onFailure });
    void this.subscription?.ready.then(poll);
    this.owners = new OwnerIds(db, this.subscription?.sessionName ?? "");
    const sweeper = new Sweeper(this.store, this.owners, (name) => this.slotsByName.get(name)?.definition, report);
    const activeClaims = (): Claim[] => [...this.attempts].map(({ claim }) => claim);
    this.schedules = new ScheduleKeeper(db, report);
    const upkeep = new Upkeep(db, () => [...this.slotsByName.keys()], report);
    const chores = [
      () => sweeper.sweep(activeClaims),
      async () => (await this.schedules.check()) && poll(),
      async () => (await upkeep.run(this.hasWaitingJobs)) && poll(),
    ];
    // Each chore runs by itself, so that a slow one holds up no renewal of leases.
    const busy = new Set<unknown>();
    this.sweepTimer = setInterval(() => {
      for (const chore of chores.filter((each) => !busy.has(each))) {
        busy.add(chore);
        const done = chore().catch((error) => this.reportOutage(error));
        this.track(done.then(() => busy.delete(chore)));
      }
    }, SWEEP_MS);
  }

  add(definition: Definition): void {
    this.slotsByName.set(definition.name, { definition, running: 0, claiming: false, mayBeDue: false });
    void this.poll();
  }

  /** A job of that name has just been committed. */
  wake(name: string, delay: number): void {
    const slots = this.slotsByName.get(name);
    if (!slots || delay > 0) return void this.poll();
    slots.mayBeDue = true;
    this.fillSlots(slots);
  }

  /**
   * Runs a claimed job and stores its outcome. `onEnded` is called when the job ends, before the outcome is committed.
   */
  async perform(claim: Claim, definition: Definition, onEnded?: () => void): Promise<Outcome> {
    const start = (): Attempt =>
      this.scope.runInAsyncScope(() => new Attempt(claim, definition, { ...this.extras, db: this.db }));
    const attempt = this.around ? this.around(definition.name, claim.id, start) : start();
    this.attempts.add(attempt);
    const outcome = await attempt.outcome;
    const storing = this.saveOutcome(claim, definition, outcome);
    onEnded?.();
    await storing;
    this.attempts.delete(attempt);
    return outcome;
  }

  async close(): Promise<void> {
    this.closing = true;
    clearTimeout(this.pollTimer);
    clearInterval(this.sweepTimer);
    for (const attempt of this.attempts) attempt.interrupt(CLOSE_WAIT_MS);
    while (this.work.size > 0) await Promise.all(this.work);
    this.subscription?.stop();
  }

  private track(work: Promise<unknown>): void {
    this.work.add(work);
    void work.then(() => this.work.delete(work));
  }

  /**
   * Wakes each name that has a job due, and sets the timer for the next poll. It only reads, so an idle queue never
   * competes for SQLite's writer.
   */
  private async poll(): Promise<void> {
    if (this.polling !== "no") this.polling = "again";
    if (this.polling !== "no" || this.closing || this.slotsByName.size === 0) return;
    this.polling = "yes";
    clearTimeout(this.pollTimer);
    let next = POLL_MS[this.db.engine];
    try {
      const allSlots = [...this.slotsByName.values()];
      const waits = await this.store.timesUntilDue(allSlots.map(({ definition }) => definition));
      this.hasWaitingJobs = waits.some((wait) => wait !== null);
      for (const [index, wait] of waits.entries()) {
        if (wait !== null && wait > 0) next = Math.min(next, wait);
        else if (wait !== null) this.wake((allSlots[index] as Slots).definition.name, 0);
      }
      this.outageReported = false;
    } catch (error) {
      this.reportOutage(error);
    }
    if ((this.polling as string) === "again") next = 0;
    this.polling = "no";
    if (!this.closing) this.pollTimer = setTimeout(() => this.poll(), next);
  }

  /** Starts a claim if a slot is free and a job may be due. One claim runs at a time for each name. */
  private fillSlots(slots: Slots): void {
    const free = slots.definition.concurrency - slots.running;
    if (!slots.mayBeDue || slots.claiming || free === 0 || this.closing) return;
    slots.claiming = true;
    this.track(this.claimFor(slots));
  }

  private async claimFor(slots: Slots): Promise<void> {
    const { definition } = slots;
    // Waiting a tick lets jobs that end together free their slots first, so that one claim fills them all.
    await new Promise((resolve) => process.nextTick(resolve));
    const count = definition.concurrency - slots.running;
    slots.mayBeDue = false;
    const claims = await this.store
      .claim(definition, count, this.owners.next())
      .catch((error) => this.reportOutage(error) ?? []);
    slots.claiming = false;
    slots.mayBeDue ||= claims.length === count;
    slots.running += claims.length;
    const onEnded = (): void => {
      slots.running--;
      this.fillSlots(slots);
    };
    for (const claim of claims) {
      this.track(
        this.closing
          ? this.saveOutcome(claim, definition, { kind: "interrupted" })
          : this.perform(claim, definition, onEnded),
      );
    }
    this.fillSlots(slots);
  }

  /** Retries until the database is back, since dropping the outcome would run a finished job again. */
  private async saveOutcome(claim: Claim, definition: Definition, outcome: Outcome): Promise<void> {
    for (;;) {
      try {
        if (outcome.kind === "done") await this.store.finish(claim, definition.schedule);
        else if (outcome.kind === "interrupted") await this.store.release(claim);
        else {
          const { retryIn } = await this.store.fail(claim, definition, errorText(outcome.error));
          this.report(outcome.error, failureSummary(claim, definition, retryIn), definition.name);
        }
        // The row may be waiting again, or another run may have waited for this one to end.
        if (outcome.kind !== "done" || definition.schedule) void this.poll();
        return;
      } catch (error) {
        this.reportOutage(error);
        if (this.closing || (error as NodeJS.ErrnoException).code === "DYD_DB_CLOSED") {
          const summary = `The job ${definition.name} failed attempt ${claim.attempts}, which could not be recorded`;
          if (outcome.kind === "failed") this.report(outcome.error, summary, definition.name);
          return;
        }
        await sleep(RETRY_MS);
      }
    }
  }

  /** Reports a database error once per outage. If the database has been closed, the queue closes too. */
  private reportOutage(error: unknown): undefined {
    if ((error as NodeJS.ErrnoException).code === "DYD_DB_CLOSED") void this.close();
    else if (!this.outageReported) this.report(error, "The job queue cannot use its database, and keeps trying");
    this.outageReported = true;
  }
}
