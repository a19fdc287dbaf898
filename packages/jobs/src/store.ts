import type { Queries } from "@dyd/db";
import { NOW } from "@dyd/db/internal";
import type { Definition, Schedule } from "./definition.ts";
import { LATE_MS, LEASE_MS, retryDelay } from "./limits.ts";
import { CHANNEL } from "./table.ts";

/** A job that a process has claimed. `owner` is unique to the claim, so a stale claim's update matches no row. */
export interface Claim {
  id: number;
  name: string;
  due: number;
  payload: string;
  attempts: number;
  schedule: string | null;
  owner: string;
}

/** A running job of any process. `overdue` is the time since its lease lapsed, and negative until then. */
export interface Lease extends Claim {
  lease: number;
  overdue: number;
}

const CLAIM_COLUMNS = "id, name, due, payload, attempts, schedule, owner";
export const NO_PAYLOAD = "undefined:";
const ON_SAME_KEY = "on conflict (key) where state = 'waiting' and key is not null";

/** A run of a job that has a schedule. `alone` is 1 if no other run of that job may overlap it. */
interface Turn {
  id: number;
  alone: number;
}

/** A run without a payload does the schedule's own work, whether it was enqueued, retried or asked for by hand. */
const TURN_COLUMNS = `id, case when payload = '${NO_PAYLOAD}' then 1 else 0 end as alone`;

/**
 * The SQL for each change of a job's state. Each change is a single statement, so that on PostgreSQL none has to wait
 * for the lock that serializes transactions.
 */
export class JobStore {
  private readonly db: Queries;
  /** Built once, since a new string would be hashed again to find its prepared statement. */
  private plainClaimText: string | undefined;
  private readonly now: string;
  private removal: { claims: Claim[]; done: Promise<unknown> } | undefined;

  constructor(db: Queries) {
    this.db = db;
    this.now = NOW[db.engine];
  }

  /**
   * `db` may be in a transaction. If a waiting job has the same key, the no-op update locks its row, so that it cannot
   * start before that transaction commits. `lease` notes when the delay began, in case the clock is wrong.
   */
  async insert(db: Queries, name: string, payload: string, delay: number, key: string | null): Promise<void> {
    const onKey = key === null ? "" : `${ON_SAME_KEY} do update set key = excluded.key`;
    const wake = db.engine === "postgres" ? `returning pg_notify('${CHANNEL}', '')` : "";
    const text = `insert into dyd_jobs (name, state, due, lease, payload, key)
      values (?, 'waiting', ${this.now} + ?, ${this.now}, ?, ?) ${onKey} ${wake}`;
    await db.run(text, name, delay, payload, key);
  }

  /** For each definition, the milliseconds until its next job is due, or null. */
  async timesUntilDue(definitions: Definition[]): Promise<(number | null)[]> {
    const first = `select due - ${this.now} from dyd_jobs where ${this.claimable} order by due limit 1`;
    const columns = definitions.map((_, index) => `(${first}) as wait${index}`);
    const values = definitions.flatMap(({ name, schedule }) => [name, schedule?.text ?? ""]);
    return Object.values((await this.db.get(`select ${columns.join(", ")}`, ...values)) ?? {});
  }

  /** Claims up to `count` due jobs. Of a job with a schedule, it claims only runs that may start beside the others. */
  claim(definition: Definition, count: number, owner: string): Promise<Claim[]> {
    return definition.schedule ? this.claimTurns(definition, count, owner) : this.claimDue(definition, count, owner);
  }

  private async claimTurns(definition: Definition, count: number, owner: string): Promise<Claim[]> {
    const ids = await this.nextTurns(definition, count);
    const claims = ids.length > 0 ? await this.claimDue(definition, count, owner, ids) : [];
    if (!claims[0] || !(await this.overlaps(claims[0]))) return claims;
    await Promise.all(claims.map((claim) => this.release(claim)));
    return [];
  }

  /**
   * Whether a run of a job with a schedule must give way to one that is running. It is asked after the claim has been
   * committed, so of two processes that claim at once, at least one sees the other.
   */
  async overlaps({ name, payload, owner }: Claim): Promise<boolean> {
    return (await this.runningTurns(name, owner)).some(({ alone }) => alone || payload === NO_PAYLOAD);
  }

  /** Claims a schedule's row before it is due. Undefined if it is running, or holds another version's schedule. */
  async claimScheduled({ name, schedule }: Definition, owner: string): Promise<Claim | undefined> {
    const text = `update dyd_jobs set ${this.claimAssignments} where name = ? and schedule = ? and state = 'waiting'`;
    const claim = await this.db.get<Claim>(`${text} returning ${CLAIM_COLUMNS}`, owner, name, schedule?.text);
    // This run does not stand for the time that the row waits for, which is still to come.
    return claim && { ...claim, due: 0 };
  }

  claimNew(name: string, payload: string, owner: string): Promise<Claim> {
    const text = `insert into dyd_jobs (name, state, due, payload, attempts, owner, lease)
      values (?, 'running', ${this.now}, ?, 1, ?, ${this.now} + ${LEASE_MS}) returning ${CLAIM_COLUMNS}`;
    return this.db.get<Claim>(text, name, payload, owner) as Promise<Claim>;
  }

  async renew(owners: string[]): Promise<void> {
    await this.db.run(
      `update dyd_jobs set lease = ${this.now} + ${LEASE_MS} where state = 'running' and owner in (?)`,
      owners,
    );
  }

  /** Every running job, and for how long its lease has been over. */
  running(): Promise<Lease[]> {
    return this.db.all(`select id, name, due, '' as payload, attempts, schedule, owner, lease, ${this.now} - lease as overdue
      from dyd_jobs where state = 'running'`);
  }

  /** Deletes a finished job, or moves a schedule's row to its next time. */
  async finish(claim: Claim, schedule: Schedule | undefined): Promise<void> {
    const next = claim.schedule === null ? undefined : schedule?.after(Math.max(await this.time(), claim.due));
    if (next === undefined) await this.remove(claim);
    else
      await this.endClaim(
        claim,
        "state = 'waiting', attempts = 0, error = null, due = ?, schedule = ?",
        next,
        schedule?.text,
      );
  }

  /**
   * Schedules a retry, or marks the job as failed. Returns the retry's delay, if any, and whether the claim was valid.
   */
  async fail(
    claim: Claim,
    { attempts, schedule }: Definition,
    error: string,
    delay = retryDelay(claim.attempts),
  ): Promise<{ claimWasValid: boolean; retryIn?: number }> {
    const text = error.replace(/[\0\p{Cs}]/gu, "\uFFFD");
    if (claim.attempts < attempts) {
      // A retry does not put off a schedule's next time.
      const wait = claim.schedule !== null && schedule ? Math.min(delay, await this.timeUntilNext(schedule)) : delay;
      const changes = { due: `${this.now} + ?`, error: "cast(? as text)" };
      return { claimWasValid: await this.requeue(claim, changes, wait, text), retryIn: wait };
    }
    if (claim.schedule === null)
      return { claimWasValid: await this.endClaim(claim, `state = 'failed', due = ${this.now}, error = ?`, text) };
    const copy = `insert into dyd_jobs (name, state, due, payload, attempts, error)
      select name, 'failed', ${this.now}, payload, attempts, cast(? as text) from dyd_jobs where id = ? and owner = ?`;
    const { changes } = await this.db.run(copy, text, claim.id, claim.owner);
    await this.finish(claim, schedule);
    return { claimWasValid: changes > 0 };
  }

  /** Requeues an interrupted job without counting the attempt. */
  async release(claim: Claim): Promise<void> {
    const lease = "case when schedule is null then due end";
    await this.requeue(claim, { attempts: "attempts - 1", lease });
  }

  /** The database's clock, which decides what is due. On PostgreSQL this machine's may differ. */
  async time(): Promise<number> {
    return ((await this.db.get(`select ${this.now} as now`)) as { now: number }).now;
  }

  private async timeUntilNext(schedule: Schedule): Promise<number> {
    const now = await this.time();
    return (schedule.after(now) ?? Number.POSITIVE_INFINITY) - now;
  }

  private async claimDue(
    { name, schedule }: Definition,
    count: number,
    owner: string,
    ids?: number[],
  ): Promise<Claim[]> {
    const text = ids ? this.claimText("and id in (?)") : (this.plainClaimText ??= this.claimText(""));
    const claims = await this.db.all<Claim>(text, owner, name, schedule?.text ?? "", ...(ids ? [ids] : []), count);
    return claims.sort((a, b) => a.due - b.due || a.id - b.id);
  }

  private claimText(condition: string): string {
    const lock = this.db.engine === "postgres" ? "for update skip locked" : "";
    const due = `select id from dyd_jobs where ${this.claimable} and due <= ${this.now} ${condition}
      order by due, id limit ? ${lock}`;
    // As an array, so that PostgreSQL's planner cannot choose to run it twice.
    const chosen = this.db.engine === "postgres" ? `= any (array(${due}))` : `in (${due})`;
    return `update dyd_jobs set ${this.claimAssignments} where id ${chosen} returning ${CLAIM_COLUMNS}`;
  }

  /** The due runs that may start. None passes one that must run alone, which could otherwise wait for ever. */
  private async nextTurns({ name, schedule }: Definition, count: number): Promise<number[]> {
    const text = `select ${TURN_COLUMNS} from dyd_jobs where ${this.claimable} and due <= ${this.now} order by due, id limit ?`;
    const due = await this.db.all<Turn>(text, name, schedule?.text, count);
    const running = await this.runningTurns(name, "");
    if (running.some(({ alone }) => alone)) return [];
    const firstAlone = due.findIndex(({ alone }) => alone);
    const end = firstAlone === 0 && running.length === 0 ? 1 : firstAlone;
    return (end < 0 ? due : due.slice(0, end)).map(({ id }) => id);
  }

  private runningTurns(name: string, exceptOwner: string): Promise<Turn[]> {
    const text = `select ${TURN_COLUMNS} from dyd_jobs where state = 'running' and name = ? and owner <> ?`;
    return this.db.all<Turn>(text, name, exceptOwner);
  }

  /** Jobs that finish in the same tick are deleted in one statement. */
  remove(claim: Claim): Promise<unknown> {
    if (!this.removal) {
      const claims: Claim[] = [];
      const done = new Promise((resolve) => process.nextTick(resolve)).then(() => {
        this.removal = undefined;
        const [ids, owners] = [claims.map(({ id }) => id), new Set(claims.map(({ owner }) => owner))];
        return this.db.run("delete from dyd_jobs where id in (?) and owner in (?)", ids, [...owners]);
      });
      this.removal = { claims, done };
    }
    this.removal.claims.push(claim);
    return this.removal.done;
  }

  /** The `set` clause that claims a row. Its one parameter is the owner. */
  private get claimAssignments(): string {
    return `state = 'running', attempts = attempts + 1, owner = ?, lease = ${this.now} + ${LEASE_MS}`;
  }

  /**
   * The rows that a process may claim. Its parameters are the job's name and its schedule's text, since a schedule's
   * row is left to the version that defines it. One that was moved and is then late waits for the `ScheduleKeeper`.
   */
  private get claimable(): string {
    const isOwnSchedule = `schedule = ? and (owner is null or due > ${this.now} - ${LATE_MS})`;
    return `state = 'waiting' and name = ? and (schedule is null or (${isOwnSchedule}))`;
  }

  /**
   * Returns a job to the queue, with the SQL in `changes` as new values. It loses its key if another job with the same
   * key waits.
   */
  private async requeue(claim: Claim, changes: Record<string, string>, ...values: unknown[]): Promise<boolean> {
    const columns = { due: "due", attempts: "attempts", error: "error", lease: "cast(null as bigint)", ...changes };
    const entries = Object.entries(columns);
    if (this.db.engine === "sqlite" || claim.schedule !== null) {
      const sameKey =
        "select 1 from dyd_jobs as other where other.state = 'waiting' and other.key is not null and other.key = dyd_jobs.key";
      const text = `update dyd_jobs set ${entries.map(([column, value]) => `${column} = ${value}`).join(", ")}, owner = null,
        state = 'waiting', key = case when exists (${sameKey}) then null else key end where id = ? and owner = ?`;
      return (await this.db.run(text, ...values, claim.id, claim.owner)).changes > 0;
    }
    // On PostgreSQL an update cannot see a key that is being committed, and would break the unique index. Only an
    // insert can give way to it, so the row is deleted and inserted again.
    const copied = `id, name, payload, ${Object.keys(columns).join(", ")}`;
    const insert = `insert into dyd_jobs (${copied}, state, key) select ${copied}, 'waiting'`;
    const text = `with old as (delete from dyd_jobs where id = ? and owner = ?
        returning id, name, payload, key, ${entries.map(([column, value]) => `${value} as ${column}`).join(", ")}),
      keyed as (${insert}, key from old ${ON_SAME_KEY} do nothing returning id),
      keyless as (${insert}, null from old where not exists (select 1 from keyed))
      select id from old`;
    return (await this.db.get(text, claim.id, claim.owner, ...values)) !== undefined;
  }

  /** Applies `changes` and gives up the claim. Returns false if the row no longer belongs to that claim. */
  private async endClaim({ id, owner }: Claim, changes: string, ...values: unknown[]): Promise<boolean> {
    const text = `update dyd_jobs set ${changes}, owner = null, lease = null where id = ? and owner = ?`;
    return (await this.db.run(text, ...values, id, owner)).changes > 0;
  }
}
