import { appendFileSync, existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import type { TrialMessage } from "../../trial/messages.ts";
import { type Layout, versionFiles } from "../layout.ts";
import { systemctl, unitProperties } from "../systemctl.ts";
import { accountOf, type CopyRecord, putCopyBack } from "./database.ts";
import { move, readJson, remove, sync, writeJson, writeSynced } from "./disk.ts";
import { handOver, holdService, killAllBut, releaseService, StartFailure, trySystemctl } from "./handover.ts";
import { placesOf } from "./places.ts";
import { otherUsers, processesOf, stop } from "./processes.ts";
import {
  type Attempt,
  clearStage,
  keepOutgoing,
  migrationsSince,
  noteMigrations,
  putBack,
  putInPlace,
} from "./versions.ts";

/** Makes `install --name N` the runner. It is "boot" when it runs before the service, and cannot wait for that. */
export const RUNNER_VARIABLE = "DYD_INTERNAL_SWAP";

/** A line of the report, which the waiting command prints. */
export type ReportLine = { say: string } | { warn: string } | { succeeded: boolean };

type Migrated = Extract<TrialMessage, { step: "migrated" }>;

function report(layout: Layout, line: ReportLine): void {
  try {
    appendFileSync(placesOf(layout).report, `${JSON.stringify(line)}\n`, { mode: 0o600 });
  } catch {
    // The work must go on.
  }
  if (!("succeeded" in line)) process.stdout.write(`${"say" in line ? line.say : line.warn}\n`);
}

/** Carries out the staged attempt, or settles one that was cut off. systemd starts it again if it is killed. */
export async function runSwap(layout: Layout): Promise<void> {
  const places = placesOf(layout);
  const isBoot = process.env[RUNNER_VARIABLE] === "boot";
  process.umask(0o022);
  mkdirSync(places.run, { recursive: true });
  const request = readJson<Attempt>(places.request);
  rmSync(places.request, { force: true });
  const [serving, unfinished] = [readJson<Attempt>(places.servingJournal), readJson<Attempt>(places.journal)];
  if (serving) await goForward(layout, serving, isBoot);
  else if (unfinished) {
    report(layout, { warn: `The ${unfinished.command} was cut off, and is undone.` });
    if (!isBoot) await killStartingVersion(layout);
    await undo(layout, unfinished, undefined, isBoot);
    report(layout, { succeeded: false });
  } else if (request) report(layout, { succeeded: await attemptSwap(layout, request) });
  clearStage(layout);
}

async function attemptSwap(layout: Layout, attempt: Attempt): Promise<boolean> {
  const places = placesOf(layout);
  const version = attempt.command === "install" ? "The new version" : "The version before";
  const state: { migrated?: Migrated; record?: CopyRecord } = {};
  const onStep = (message: TrialMessage): void => {
    if (message.step === "migrating") report(layout, { say: "running the migrations" });
    if (message.step === "copied") {
      state.record = { database: message.database, copy: message.copy, account };
      writeJson(places.copyRecord, state.record);
      onPoll();
    }
    if (message.step === "migrated") state.migrated = message;
    if (message.step !== "ready") return;
    noteMigrations(existsSync(places.outgoing) ? places.outgoing : places.previous, state.migrated?.applied ?? []);
    move(places.journal, places.servingJournal);
    remove(places.copyRecord);
    delete state.record;
  };
  const onPoll = (): void => {
    const { record } = state;
    if (!record || record.sharedWith) return;
    record.sharedWith = otherUsers(record.database, places.service)[0];
    if (record.sharedWith) writeJson(places.copyRecord, record);
  };
  let account: string[] = [];
  try {
    prepareRecovery(layout);
    writeJson(places.journal, attempt);
    holdService(places);
    putInPlace(attempt, versionFiles(layout));
    systemctl("daemon-reload");
    // Last, since systemd must not start it before it has read the hold.
    putInPlace(attempt, [layout.executable]);
    account = accountOf(places.service);
    await handOver(layout, { socketChanges: attempt.socketChanges, onStep, onPoll });
  } catch (error) {
    const log = error instanceof StartFailure && error.log.length > 0 ? ["Its log:", ...error.log] : [];
    const warn = [`${version} failed: ${(error as Error).message}`, log.join("\n  ")].join("\n").trim();
    report(layout, { warn });
    if (existsSync(places.servingJournal)) {
      remove(places.copyRecord);
      move(places.servingJournal, places.journal);
    }
    if (existsSync(places.journal)) await undo(layout, attempt, state.migrated, false);
    return false;
  }
  for (const name of state.migrated?.applied ?? []) report(layout, { say: `migrated ${name}` });
  const since = [...new Set([...migrationsSince(places.previous), ...(state.migrated?.unknown ?? [])])];
  if (attempt.command === "rollback" && since.length > 0)
    report(layout, {
      say: `notice: migrations have run since this version, and stay in place with all data: ${since.join(", ")}. It may fail where they changed what it uses.`,
    });
  finish(layout);
  return true;
}

function finish(layout: Layout): void {
  const places = placesOf(layout);
  const units = existsSync(layout.socketUnit) ? [places.service, places.socket] : [places.service];
  systemctl("enable", "--no-reload", ...units);
  for (const target of ["multi-user", "sockets"]) sync(`/etc/systemd/system/${target}.target.wants`);
  keepOutgoing(layout);
  releaseService(places);
  remove(places.servingJournal);
}

/** Past the point of no return the new version may have acknowledged writes, so it stays. */
async function goForward(layout: Layout, attempt: Attempt, isBoot: boolean): Promise<void> {
  const places = placesOf(layout);
  remove(places.copyRecord);
  try {
    if (!isBoot) {
      holdService(places);
      systemctl("daemon-reload");
      await handOver(layout, { socketChanges: false });
    }
  } catch (error) {
    report(layout, { warn: `The new version failed: ${(error as Error).message}` });
    move(places.servingJournal, places.journal);
    await undo(layout, attempt, undefined, false);
    return report(layout, { succeeded: false });
  }
  finish(layout);
  if (isBoot) systemctl("start", "--no-block", places.service);
  report(layout, { succeeded: true });
}

/** Once the database is copied the old version has ended, so all that runs is the new one, which may be stuck. */
async function killStartingVersion(layout: Layout): Promise<void> {
  const { copyRecord, service } = placesOf(layout);
  if (existsSync(copyRecord)) await killAllBut(service, []);
}

async function undo(layout: Layout, attempt: Attempt, migrated: Migrated | undefined, isBoot: boolean): Promise<void> {
  const places = placesOf(layout);
  const { service, socket } = places;
  undoMigrations(layout, migrated);
  if (!isBoot) holdService(places);
  if (!attempt.existed.includes(layout.serviceUnit)) {
    trySystemctl("stop", ...(isBoot ? ["--no-block"] : []), service, socket);
    await stop(service, () => processesOf(service));
    trySystemctl("disable", "--no-reload", service, socket);
    putBack(layout, attempt);
    releaseService(places);
    trySystemctl("reset-failed", service, socket);
    report(layout, { warn: `${layout.name} is not installed. Any data in ${layout.data} stays.` });
    return remove(places.journal);
  }
  putBack(layout, attempt);
  systemctl("daemon-reload");
  if (isBoot) {
    if (attempt.socketChanges) trySystemctl(existsSync(layout.socketUnit) ? "restart" : "stop", "--no-block", socket);
    trySystemctl("start", "--no-block", service);
  } else {
    const warn = await handOver(layout, { socketChanges: attempt.socketChanges }).then(
      () => "The old version answers again.",
      ({ message, log = [] }: StartFailure) =>
        [`The old version is back in place, but fails too: ${message}`, ...log].join("\n  "),
    );
    releaseService(places);
    if (unitProperties(service, "SubState").SubState !== "running") trySystemctl("restart", "--no-block", service);
    report(layout, { warn });
  }
  remove(places.journal);
}

function undoMigrations(layout: Layout, migrated: Migrated | undefined): void {
  const { copyRecord, previous } = placesOf(layout);
  const record = readJson<CopyRecord>(copyRecord);
  const applied = migrated?.applied.join(", ");
  // A migration that fails is rolled back, so if it was the first there is nothing to put back.
  const obstacle = record && applied !== "" ? putCopyBack(layout, record) : undefined;
  // From here on the old version may write, so the copy must never be put back again.
  remove(copyRecord);
  if (applied === "" || !(record || applied)) return;
  const names = applied ? ` (${applied})` : "";
  if (record && !obstacle) {
    report(layout, { warn: `Its migrations${names} were undone.` });
    return;
  }
  const reason = record
    ? `${obstacle} The database from before them is ${record.copy}`
    : migrated?.engine === "postgres"
      ? "dyd keeps no copy of a PostgreSQL database."
      : "it had begun to serve, and what it wrote would be lost.";
  report(layout, { warn: `Its migrations${names} stay applied: ${reason}` });
  try {
    noteMigrations(previous, migrated?.applied ?? []);
  } catch {
    // A full disk costs only the notice of a later rollback.
  }
}

/** After a power cut, this unit settles the attempt before the service starts. */
function prepareRecovery(layout: Layout): void {
  const { recoveryUnit, recoveryLink, runner, service } = placesOf(layout);
  const lines = [
    "[Unit]",
    `Description=Settle an unfinished install of ${layout.name}`,
    `Before=${service}`,
    `ConditionPathExists=${runner}`,
    "[Service]",
    "Type=oneshot",
    "PrivateTmp=yes",
    `Environment=${RUNNER_VARIABLE}=boot`,
    `ExecStart=${runner} install --name ${layout.name}`,
  ];
  writeSynced(recoveryUnit, `${lines.join("\n")}\n`, 0o644);
  mkdirSync(dirname(recoveryLink), { recursive: true });
  symlinkSync(recoveryUnit, recoveryLink);
  sync(dirname(recoveryLink));
}
