import { readdirSync, readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** A site's own deadline for closing, and a little more. */
const STOP_WAIT_MS = 10_000;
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

function signal(unit: string, pids: number[], name: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      if (runsIn(unit, pid)) process.kill(pid, name);
    } catch {
      // It has just ended.
    }
  }
}

async function ended(unit: string, pids: number[]): Promise<void> {
  const deadline = performance.now() + STOP_WAIT_MS;
  while (pids.some((pid) => runsIn(unit, pid)) && performance.now() < deadline) await sleep(POLL_MS);
}

export async function kill(unit: string, pids: number[]): Promise<void> {
  signal(unit, pids, "SIGKILL");
  await ended(unit, pids);
}

/** Lets the processes finish their requests, as `systemctl stop` would. */
export async function stop(unit: string, pids: number[]): Promise<void> {
  signal(unit, pids, "SIGTERM");
  await ended(unit, pids);
  await kill(unit, pids);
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
