// What an operator sees of single jobs, and of the queue as a whole.
import type { Queries } from "@dyd/db";
import { DbError, NOW } from "@dyd/db/internal";
import { LATE_MS } from "./limits.ts";
import { decodePayload } from "./payload.ts";
import { hasTable } from "./table.ts";

export interface JobDetails {
  id: number;
  name: string;
  state: "waiting" | "running" | "failed" | "scheduled";
  /** When it is or was due, or when it failed. */
  due: number;
  attempts: number;
  key: string | null;
  schedule: string | null;
  payload: unknown;
  error: string | null;
}

export interface JobCounts {
  waiting: number;
  running: number;
  scheduled: number;
  failed: number;
  /** Those of the others that are long overdue, or whose process has long been silent. */
  late: number;
}

export async function countJobs(db: Queries): Promise<JobCounts> {
  if (!(await hasTable(db))) return { waiting: 0, running: 0, scheduled: 0, failed: 0, late: 0 };
  const overdue = `${NOW[db.engine]} - ${LATE_MS}`;
  return (await db.get(`select count(*) filter (where state = 'waiting' and schedule is null) as waiting,
    count(*) filter (where state = 'running') as running,
    count(*) filter (where state = 'waiting' and schedule is not null) as scheduled,
    count(*) filter (where state = 'failed') as failed,
    count(*) filter (where state = 'waiting' and due < ${overdue} or state = 'running' and lease < ${overdue}) as late
    from dyd_jobs`)) as JobCounts;
}

/** The ids of a name's failed jobs, the latest failure first. */
export async function failedJobIds(db: Queries, name: string, limit: number): Promise<number[]> {
  const rows = await db.all`select id from dyd_jobs where state = 'failed' and name = ${name}
    order by due desc, id desc limit ${limit}`;
  return rows.map(({ id }) => id);
}

export async function findJob(db: Queries, id: number): Promise<JobDetails> {
  const row =
    (await hasTable(db)) &&
    (await db.get<JobDetails>`select id, name, due, attempts, key, schedule, payload, error,
      case when state = 'waiting' and schedule is not null then 'scheduled' else state end as state
      from dyd_jobs where id = ${id}`);
  if (!row) throw new DbError("DYD_BAD_JOB", `There is no job ${id}. One that has finished is not kept.`);
  return { ...row, payload: readablePayload(String(row.payload)) };
}

/** Removes a failed or waiting job, and resolves to what it was. */
export async function discardJob(db: Queries, id: number): Promise<JobDetails> {
  for (;;) {
    const job = await findJob(db, id);
    const refusal = (why: string): DbError => new DbError("DYD_BAD_JOB", `The job ${id} ${why}`);
    if (job.state === "running") throw refusal("is running, so it was not discarded. Try again once it has ended.");
    if (job.state === "scheduled")
      throw refusal("is a schedule's next run, so it was not discarded. Remove the schedule from the site's code.");
    // A server may have claimed it since it was read.
    const { changes } = await db.run`delete from dyd_jobs where id = ${id} and name = ${job.name}
      and state <> 'running' and schedule is null`;
    if (changes > 0) return job;
  }
}

/** A payload that cannot be decoded may be why the job failed, so it is shown as it is stored. */
function readablePayload(stored: string): unknown {
  try {
    return decodePayload(stored);
  } catch {
    return stored;
  }
}
