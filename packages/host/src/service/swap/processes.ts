import { readdirSync, readFileSync, statSync } from "node:fs";
import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { STOP_JOBS_SIGNAL } from "../../trial/messages.ts";

/** A site's own deadline for closing, and a little more. */
const STOP_WAIT_MS = 10_000;
/** How long a site waits for its jobs, and a little more. */
const JOBS_WAIT_MS = 5000;
export const POLL_MS = 10;

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "latin1");
  } catch {
    return "";
  }
}

/** Whether the process lives, and is the unit's. Its number may have passed to another. */
export function runsIn(unit: string, pid: number): boolean {
  const isZombie = /\) Z /.test(readProc(`${pid}/stat`)) && /^Threads:\s+1$/m.test(readProc(`${pid}/status`));
  return readProc(`${pid}/cgroup`).includes(`/${unit}\n`) && !isZombie;
}

export function processesOf(unit: string): number[] {
  return readdirSync("/proc")
    .map(Number)
    .filter((pid) => pid > 0 && runsIn(unit, pid));
}

/** Returns a function that lists the unit's present processes, and those that they will have started by then. */
export function followProcesses(unit: string): () => number[] {
  const startOf = (pid: number): string | undefined =>
    /(?:^|\0)INVOCATION_ID=(\w+)/.exec(readProc(`${pid}/environ`))?.[1];
  const present = processesOf(unit);
  const starts = present.flatMap((pid) => startOf(pid) ?? []);
  return () => processesOf(unit).filter((pid) => present.includes(pid) || starts.includes(startOf(pid) ?? ""));
}

function signal(unit: string, pids: number[], name: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      if (runsIn(unit, pid)) process.kill(pid, name);
    } catch {
      // It has just ended.
    }
  }
}

async function waitWhile(isBusy: () => boolean, limitMs: number): Promise<void> {
  const deadline = performance.now() + limitMs;
  while (isBusy() && performance.now() < deadline) await sleep(POLL_MS);
}

function ended(unit: string, pids: number[]): Promise<void> {
  return waitWhile(() => pids.some((pid) => runsIn(unit, pid)), STOP_WAIT_MS);
}

export async function kill(unit: string, pids: number[]): Promise<void> {
  signal(unit, pids, "SIGKILL");
  await ended(unit, pids);
}

/** Lets the processes finish their requests, as `systemctl stop` would. */
export async function stop(unit: string, list: () => number[]): Promise<void> {
  const pids = list();
  signal(unit, pids, "SIGTERM");
  await ended(unit, pids);
  await kill(unit, list());
}

/** Has a site end its jobs while it still serves. A process that has done so no longer catches the signal. */
export async function stopJobs(unit: string, pids: number[]): Promise<void> {
  const catches = (pid: number): boolean => {
    const mask = /^SigCgt:\s+\w*(\w{8})$/m.exec(readProc(`${pid}/status`))?.[1] ?? "0";
    return (Number.parseInt(mask, 16) & (1 << (constants.signals[STOP_JOBS_SIGNAL] - 1))) !== 0;
  };
  signal(unit, pids.filter(catches), STOP_JOBS_SIGNAL);
  await waitWhile(() => pids.some(catches), JOBS_WAIT_MS);
}

/** The programs outside the unit that have a SQLite database open, for which each holds a lock on it. */
export function otherUsers(database: string, unit: string): string[] {
  const inode = statSync(database, { bigint: true, throwIfNoEntry: false })?.ino;
  const locks = readProc("locks").matchAll(new RegExp(` (\\d+) \\w+:\\w+:${inode} `, "g"));
  return [...locks].flatMap(([, pid]) => {
    const [name, cgroup] = [readProc(`${pid}/comm`).trim(), readProc(`${pid}/cgroup`)];
    // A process that is ending has left its control group.
    const isOther = name && /\.(?:service|scope)$/m.test(cgroup) && !cgroup.includes(`/${unit}\n`);
    return isOther ? [`${name} (process ${pid})`] : [];
  });
}
