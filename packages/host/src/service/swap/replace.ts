import { spawnSync } from "node:child_process";
import { chmodSync, closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inform, printError } from "../../process/output.ts";
import type { Layout } from "../layout.ts";
import { unitProperties } from "../systemctl.ts";
import { writeJson } from "./disk.ts";
import { placesOf } from "./places.ts";
import { type ReportLine, RUNNER_VARIABLE } from "./runner.ts";
import { type Attempt, clearStage, stage, type Version } from "./versions.ts";

const POLL_MS = 100;
const LOCK_WAIT_S = 900;

let isLocked = false;

/** Calls `work` once no other command is changing the service, and any attempt that was cut off is settled. */
export async function withServiceLock<T>(layout: Layout, work: () => Promise<T>): Promise<T> {
  if (isLocked) return await work();
  const places = placesOf(layout);
  // The lock belongs to the open file, so it outlasts `flock` and ends with this process.
  const fd = openSync(layout.lock, "a", 0o600);
  const lock = (...options: string[]): boolean => {
    const { status, error } = spawnSync("flock", [...options, "3"], { stdio: ["ignore", "ignore", "ignore", fd] });
    if (error) throw new Error(`Cannot run flock, which is part of util-linux: ${error.message}`);
    return status === 0;
  };
  try {
    const isFree = lock("--nonblock");
    if (!isFree || isSwapping(layout)) inform(`waiting for another install of ${layout.name}`);
    if (!isFree && !lock(`--wait=${LOCK_WAIT_S}`))
      throw new Error(`Another install of ${layout.name} still runs after ${LOCK_WAIT_S} s. Nothing was changed.`);
    while (isSwapping(layout)) await sleep(POLL_MS);
    if (existsSync(places.journal) || existsSync(places.servingJournal)) await runInUnit(layout, undefined);
    clearStage(layout);
    isLocked = true;
    return await work();
  } finally {
    isLocked = false;
    closeSync(fd);
  }
}

/** Makes `version` the one that runs, or throws and leaves the old one running. Call it with the service's lock. */
export async function replaceVersion(
  layout: Layout,
  version: Version,
  options: Pick<Attempt, "command" | "socketChanges">,
): Promise<void> {
  let attempt: Attempt;
  const umask = process.umask(0o022);
  try {
    attempt = { ...options, ...stage(layout, version) };
  } catch (error) {
    clearStage(layout);
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "ENOSPC" || code === "EDQUOT" ? `The server's disk is full (${message})` : message;
    throw new Error(`${cause}. Nothing was changed.`);
  } finally {
    process.umask(umask);
  }
  if (!(await runInUnit(layout, attempt))) throw new Error(`The ${options.command} of ${layout.name} failed.`);
}

function isSwapping(layout: Layout): boolean {
  const { swapUnit, recoveryUnit } = placesOf(layout);
  const units = existsSync(recoveryUnit) ? [swapUnit, basename(recoveryUnit)] : [swapUnit];
  return units.some((unit) => {
    const { ActiveState, Job } = unitProperties(unit, "ActiveState", "Job");
    return !/^(?:inactive|failed)$/.test(ActiveState) || Job !== "";
  });
}

/** Has systemd do the work, so that it goes on if this command is cut off. Prints its report meanwhile. */
async function runInUnit(layout: Layout, attempt: Attempt | undefined): Promise<boolean> {
  const { run, request, report, runner, service, swapUnit } = placesOf(layout);
  rmSync(run, { recursive: true, force: true });
  mkdirSync(run, { recursive: true });
  for (const folder of [dirname(run), run]) chmodSync(folder, 0o755);
  if (attempt) writeJson(request, attempt);
  const properties = [
    `Description=Replace the version of ${layout.name}`,
    `Environment=${RUNNER_VARIABLE}=1`,
    "Restart=on-failure",
    // systemd takes these for a clean end, which would leave the service held and perhaps down.
    "RestartForceExitStatus=SIGTERM SIGINT SIGHUP SIGPIPE",
    "StartLimitIntervalSec=1h",
    "StartLimitBurst=10",
    // Keeps the service's private /tmp from being removed under the old version, while that finishes its requests.
    "PrivateTmp=yes",
    `JoinsNamespaceOf=${service}`,
  ].map((property) => `--property=${property}`);
  const command = [runner, "install", "--name", layout.name];
  const started = spawnSync("systemd-run", ["--quiet", "--collect", `--unit=${swapUnit}`, ...properties, ...command]);
  if (started.status !== 0) throw new Error(`systemd-run failed: ${started.error?.message ?? started.stderr}`.trim());
  let [printed, succeeded] = [0, undefined as boolean | undefined];
  for (let isRunning = true; isRunning; ) {
    await sleep(succeeded === undefined ? 2 * POLL_MS : 0);
    isRunning = isSwapping(layout);
    const lines = existsSync(report) ? readFileSync(report, "utf8").split("\n").slice(printed, -1) : [];
    printed += lines.length;
    for (const line of lines.map((text): ReportLine => JSON.parse(text))) {
      if ("say" in line) process.stdout.write(`${line.say}\n`);
      else if ("warn" in line) printError(line.warn);
      else succeeded = line.succeeded;
    }
  }
  if (succeeded === undefined) throw new Error(`The work was cut off. See: journalctl -u ${swapUnit}`);
  rmSync(run, { recursive: true, force: true });
  return succeeded;
}
