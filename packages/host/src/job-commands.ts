import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Database } from "@dyd/db";
import { isFilePath, requireDatabase } from "@dyd/db/internal";
import {
  discardJob,
  failedJobIds,
  findJob,
  type JobDetails,
  type JobGroup,
  listJobs,
  retryJobs,
  runNow,
  watchUnqueuedSchedules,
} from "@dyd/jobs/internal";
import { printable, type ServerState } from "@dyd/runtime/internal";
import { columns, type Invocation, UsageError } from "./command-line/flags.ts";
import { isoTime } from "./status/words.ts";
import { escapeUnsafe, oneLine } from "./terminal-text.ts";

type Print = (line: string) => void;

const MAX_LISTED_IDS = 20;

/** Whether the command runs one of the site's jobs, and so needs the site's code. */
export function runsJob({ command, operands }: Invocation): boolean {
  return command === "jobs" && operands[0] === "run";
}

/** `jobs`, and its actions that need only the database. */
export async function listOrRetry(
  db: Database,
  location: string,
  [action, operand, extra]: string[],
  print: Print,
): Promise<void> {
  if (extra !== undefined || ![undefined, "retry", "show", "discard"].includes(action)) {
    throw new UsageError("jobs takes nothing, retry [NAME], or run NAME [JSON], or show ID or discard ID.");
  }
  const takesId = action === "show" || action === "discard";
  if (takesId && !/^\d{1,15}$/.test(operand ?? ""))
    throw new UsageError(`jobs ${action} needs a job's id, such as 7. jobs lists the ids of failed ones.`);
  if (isFilePath(location)) requireDatabase(location, "DYD_NO_DATABASE");
  if (action === "show") return print(detailsOf(await findJob(db, Number(operand))));
  if (action === "discard") {
    const { id, name, state } = await discardJob(db, Number(operand));
    return print(`discarded the ${state} job ${id}, ${oneLine(name)}`);
  }
  if (action) {
    const count = await retryJobs(db, operand);
    return print(count === 0 ? "no failed job to retry" : `retrying ${count} failed ${count === 1 ? "job" : "jobs"}`);
  }
  const rows: [string, string][] = [];
  for (const group of await listJobs(db)) {
    const ids = group.state === "failed" ? await failedJobIds(db, group.name, MAX_LISTED_IDS) : [];
    rows.push([oneLine(group.name), describe(group, ids)]);
  }
  print(rows.length === 0 ? "no job is waiting, running, failed or scheduled" : columns(rows));
}

function describe({ state, count, due, schedule, error }: JobGroup, ids: number[]): string {
  const time = isoTime(due);
  const cause = error ? `; last error: ${oneLine(error.split("\n")[0] as string).slice(0, 200)}` : "";
  if (state === "scheduled") return `scheduled ${schedule}, next at ${time}${cause}`;
  const more = count > ids.length ? ` and ${count - ids.length} earlier` : "";
  const failed = `, the first at ${time}; ${count === 1 ? "id" : "ids"} ${ids.join(", ")}${more}`;
  return `${count} ${state}${{ waiting: `, the first due at ${time}`, failed, running: "" }[state]}${cause}`;
}

function detailsOf({ id, name, state, due, attempts, key, schedule, payload, error }: JobDetails): string {
  const fields = {
    id,
    name,
    state,
    [state === "failed" ? "failed at" : "due at"]: isoTime(due),
    attempts,
    key,
    schedule,
    payload: payloadText(payload),
    error,
  };
  const indent = " ".repeat("failed at  ".length);
  return Object.entries(fields)
    .filter(([, value]) => value !== null)
    .map(
      ([label, value]) =>
        label.padEnd(indent.length) + printable(String(value)).split("\n").map(escapeUnsafe).join(`\n${indent}`),
    )
    .join("\n");
}

/** JSON where the payload is that, so that it can be passed to `jobs run`. */
function payloadText(payload: unknown): string {
  if (payload === undefined) return "none";
  if (payload instanceof Uint8Array) return `${payload.length} bytes: ${Buffer.from(payload).toString("hex")}`;
  if (payload instanceof Date) return `the date ${payload.toJSON()}`;
  return typeof payload === "bigint" || typeof payload === "number"
    ? String(payload)
    : escapeUnsafe(JSON.stringify(payload));
}

/** Returns a function that says so if the database has been created since: `jobs run` may be in the wrong folder. */
export function watchForNewDatabase(location: string): () => void {
  const wasMissing = isFilePath(location) && !existsSync(location);
  return () => {
    if (!wasMissing || !existsSync(location)) return;
    const advice = "If the site has one, delete this one and run the command in the site's working directory.";
    const line = `notice: there was no database at ${resolve(location)}, so a new one was created. ${advice}`;
    process.stderr.write(`${printable(line)}\n`);
  };
}

/** `jobs run`. Resolves to whether the job succeeded; a failure has been logged. */
export async function runJob({ jobs }: ServerState, [, name, json]: string[], print: Print): Promise<boolean> {
  if (name === undefined) throw new UsageError("jobs run needs a job's name.");
  let payload: unknown;
  try {
    payload = json === undefined ? undefined : JSON.parse(json);
  } catch {
    throw new UsageError(`The payload must be JSON, such as 7 or '"text"'.`);
  }
  const { kind } = await runNow(jobs.queue, name, payload);
  if (kind === "done") print(`ran ${name}`);
  return kind === "done";
}

/** Prints a notice for each schedule that the site defines and does not add, such as one inside a package. */
export function warnOfUnqueuedSchedules(print: Print): void {
  const fix = "Export the job from a .ts module other than main.ts, or pass it to app.addJob.";
  watchUnqueuedSchedules((name) =>
    print(`notice: the schedule of the job ${printable(name)} does not run, since the job is in no queue. ${fix}`),
  );
}

/** Prints a notice for each queued job that no code defines, since it would wait for ever. */
export async function warnOfUnknownJobs(
  db: Database,
  known: ReadonlyMap<string, unknown>,
  print: Print,
): Promise<void> {
  for (const { name, state, count } of await listJobs(db)) {
    if (known.has(name) || state === "failed") continue;
    print(`notice: no code defines the job ${printable(name)}, so ${count} of that name will wait until some does.`);
  }
}
