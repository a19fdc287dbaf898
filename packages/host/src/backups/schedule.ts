import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Migration } from "@dyd/db";
import { internalsOf } from "@dyd/db/internal";
import type { ServerState } from "@dyd/runtime/internal";
import { backupsBeforeMigrations } from "../migrations/journal.ts";
import { formatDuration, repeat } from "../repeat.ts";
import type { BackupSettings } from "../settings/backup-settings.ts";
import { recordBackups } from "../status/records.ts";
import { holdsOnlySeedData } from "./contents.ts";
import { dueTimer } from "./due.ts";
import { lastWithFiles } from "./files/last-good.ts";
import { ifDiskFull, withLeaseIfRoom } from "./full-disk.ts";
import { newestWithData, readHistory } from "./history.ts";
import { prune } from "./prune.ts";
import { adviceOnRescue } from "./rescued.ts";
import { ensureSeries, openBackupState, storedSeries, unstoredSeries } from "./series.ts";
import { isBucket, openBackupStore } from "./store.ts";
import { runOnThread } from "./thread/run.ts";

/** How soon to check again while there is nothing to back up yet, or another process holds the lease. */
const RECHECK_MS = 10_000;
const FIRST_RETRY_MS = 10_000;

/**
 * Backs up whenever the newest backup is `everyMs` old, so a restart neither skips one nor adds one. Returns a function
 * that stops the schedule.
 */
export function scheduleBackups(
  { stores: { db }, settings, failures: { report } }: ServerState,
  { to, everyMs, keep, omitsFiles }: BackupSettings,
  migrations: readonly Migration[],
  print: (line: string) => void,
  afterStep?: () => void,
): () => Promise<void> {
  const database = resolve(settings.db);
  const filesLocation = isBucket(settings.files) ? settings.files : resolve(settings.files);
  const store = openBackupStore(to, database);
  const state = openBackupState(db);
  const timer = dueTimer(everyMs);
  const recordOutcome = recordBackups(database, to, everyMs);
  let failures = 0;
  let hasWarned = false;

  /**
   * This database's series id. Undefined while the database does not exist, or is empty while the store holds another
   * database's backups: the disk was probably lost, and an empty backup would hide the good ones.
   */
  async function ownSeries(): Promise<string | undefined> {
    internalsOf(db).file?.refuseIfLost();
    const exists = existsSync(database);
    const known = exists ? await storedSeries(state) : undefined;
    if (known) return known;
    const { backups } = await readHistory(store);
    if (exists && unstoredSeries(state, backups)) return await ensureSeries(state, backups);
    const foreign = hasWarned ? undefined : newestWithData(backups);
    if (foreign) {
      hasWarned = true;
      report(
        `${to} holds the backups of another database, and they stay. To go back to it, stop the site and run its command restore ${isBucket(to) ? store.pathOf(foreign.name) : resolve(to, foreign.name)}`,
      );
      const rescue = adviceOnRescue(database, foreign);
      if (rescue) report(rescue);
    }
    if (!exists || (hasWarned && (await holdsOnlySeedData(db, migrations).catch(ifDiskFull(() => false)))))
      return undefined;
    return await ensureSeries(state, backups);
  }

  async function backUp(series: string, hasLease: boolean, signal: AbortSignal): Promise<void> {
    internalsOf(db).file?.refuseIfLost();
    const begun = timer.begin();
    const notes: string[] = [];
    const files = omitsFiles ? undefined : filesLocation;
    const hooks = { signal, report, note: (line: string) => notes.push(line) };
    const made = (await runOnThread({ kind: "make", to, database, series, hasLease, files }, hooks)) as string;
    begun(made);
    for (const line of [`backed up to ${store.pathOf(made)}`, ...notes]) print(line);
    // It is the one just made, unless the folder of files is gone.
    const withFiles = files && !isBucket(filesLocation) ? await lastWithFiles(store, made) : undefined;
    const pinned = [...backupsBeforeMigrations(database), ...(withFiles ? [withFiles] : [])];
    await prune({ store, series, made, pinned, keep, migrations, report });
    await runOnThread({ kind: "prune", to, database }, hooks);
  }

  async function step(signal: AbortSignal): Promise<number> {
    let pause = Math.min(everyMs, RECHECK_MS);
    const series = await ownSeries();
    if (!series) return pause;
    await withLeaseIfRoom(state, async (hasLease) => {
      const newest = (await readHistory(store)).backups.find((backup) => backup.series === series);
      if (timer.follow(newest) <= 0) await backUp(series, hasLease, signal);
      pause = timer.left();
    });
    return pause;
  }

  const stop = repeat(async (signal) => {
    try {
      const pause = await step(signal);
      failures = 0;
      recordOutcome();
      return pause;
    } catch (error) {
      const pause = Math.min(everyMs, FIRST_RETRY_MS * 2 ** failures++, 3_600_000);
      if (!signal.aborted) recordOutcome(error as Error);
      if (!signal.aborted)
        report(
          `The backup to ${to} failed, and is tried again in ${formatDuration(pause)}: ${(error as Error).message}`,
          error,
        );
      return pause;
    } finally {
      afterStep?.();
    }
  });
  return () => stop().then(() => state.close());
}

/** The schedule's first step alone, for a server that cannot start. */
export function backUpIfDue(
  server: ServerState,
  settings: BackupSettings,
  migrations: readonly Migration[],
  print: (line: string) => void,
): Promise<void> {
  return new Promise((resolve) => {
    const stop = scheduleBackups(server, settings, migrations, print, () => resolve(stop()));
  });
}
