import { renameSync, statfsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { backUpOnThread, withDraftFolder } from "@dyd/db/internal";
import { holdsOnlySeedData } from "../backups/contents.ts";
import { makeBackup } from "../backups/make.ts";
import { ensureSeries, openBackupState, storedSeries } from "../backups/series.ts";
import { isBucket, openBackupStore } from "../backups/store.ts";
import type { BackupSettings } from "../settings/backup-settings.ts";
import { journalFolder, type RestorePoint } from "./journal.ts";
import type { MigrationRun } from "./request.ts";

/** How long a start waits for the first answer from the place of its backups. */
const ANSWER_WAIT_MS = 10_000;
const MAX_NAME_LENGTH = 100;

/** A run of migrations on a SQLite file. */
export interface Upgrade extends MigrationRun {
  /** The file's real path. */
  database: string;
}

/** Backs the database up, or else copies it if several migrations are pending. A failure is only reported. */
export async function makeRestorePoint(request: Upgrade, pending: string[]): Promise<RestorePoint> {
  const { database, report } = request;
  const point = { pending, time: new Date().toISOString().replace(/\.\d+/, "") };
  const made = await tryBackup(request, pending);
  if (made) return { ...point, ...made };
  // A single migration is rolled back if it fails.
  if (pending.length === 1) return point;
  try {
    return { ...point, path: await copyLocally(database, pending) };
  } catch (error) {
    report(`Cannot keep a copy of ${database}, and the migrations run without one: ${(error as Error).message}`, error);
    return point;
  }
}

/** Backs the database up if the site has a place for that. A failure is only reported. */
export async function tryBackup(request: Upgrade, pending: string[]): Promise<Partial<RestorePoint> | undefined> {
  const { backups, print, report } = request;
  if (!backups) return undefined;
  try {
    const made = await backUp(request, backups, pending);
    if (made) print(`backed up to ${made.path}`);
    return made;
  } catch (error) {
    const cause = (error as Error).message;
    report(`The backup to ${backups.to} failed, and the migrations run without it: ${cause}`, error);
    return undefined;
  }
}

/** Like the schedule, it starts no series for a new database among another's backups: the disk was probably lost. */
async function backUp(
  { db, database, files: location = "dyd.files", migrations, report }: Upgrade,
  { to, omitsFiles }: BackupSettings,
  pending: string[],
): Promise<Partial<RestorePoint> | undefined> {
  const store = openBackupStore(isBucket(to) ? to : resolve(to), database);
  const listed = await answerOf(store.list());
  const state = openBackupState(db);
  try {
    const applied = migrations.filter(({ name }) => !pending.includes(name));
    if (listed.length > 0 && !(await storedSeries(state)) && (await holdsOnlySeedData(db, applied))) return undefined;
    const series = await ensureSeries(state, listed);
    const files = omitsFiles ? undefined : { location, report };
    const backup = await makeBackup({ store, database, series, files, signal: new AbortController().signal });
    return { backup, path: store.pathOf(backup) };
  } finally {
    await state.close();
  }
}

/** The site is down meanwhile, so a silent bucket gets less patience than usual. */
function answerOf<T>(request: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, ANSWER_WAIT_MS, new Error(`It did not answer in ${ANSWER_WAIT_MS / 1000} s.`));
    request.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export function copyLocally(database: string, [first = ""]: string[]): Promise<string> {
  const name = first.replace(/\.sql$/i, "").replace(/[^\w.-]/g, "_");
  const path = join(journalFolder(database), `before-${name.slice(0, MAX_NAME_LENGTH)}.db`);
  return withDraftFolder(journalFolder(database), async (folder) => {
    requireRoom(database);
    const draft = join(folder, "draft.db");
    await backUpOnThread(database, draft, new AbortController().signal);
    renameSync(draft, path);
    return path;
  });
}

/** A copy that fills the disk would fail the migrations, and the writes of a server that is still running. */
function requireRoom(database: string): void {
  const { bavail, bsize } = statfsSync(database);
  const size = statSync(database).size + (statSync(`${database}-wal`, { throwIfNoEntry: false })?.size ?? 0);
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;
  if (bavail * bsize < 2 * size)
    throw new Error(
      `There is no room. The copy and the migrations may need ${megabytes(2 * size)}, and ${megabytes(bavail * bsize)} are free.`,
    );
}
