import { createHash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Database } from "@dyd/db";
import { isFilePath, lockFile, makeOwnedFolder, pendingMigrations } from "@dyd/db/internal";
import { isBucket, openBackupStore } from "../backups/store.ts";
import { adviceFor, adviceWithoutCopy } from "./advice.ts";
import { type Journal, journalFolder, type RestorePoint, readJournal, stampOf, writeJournal } from "./journal.ts";
import type { MigrationRun } from "./request.ts";
import { makeRestorePoint, type Upgrade } from "./restore-point.ts";

/** Calls `run`, which applies the `pending` migrations. If one fails after another, the error says how to go back. */
export async function withWayBack<T>(request: MigrationRun, pending: string[], run: () => Promise<T>): Promise<T> {
  const { db, location, backups, print, report } = request;
  const database = isFilePath(location) && existsSync(location) ? realpathSync(location) : undefined;
  const needsCopy = async (): Promise<boolean> => Boolean(backups || pending.length > 1) && (await holdsData(db));
  if (!database || !(existsSync(journalFolder(database)) || (await needsCopy())))
    return await advising(request, run, (left) => {
      const applied = pending.filter((file) => !left.includes(file));
      return applied.length > 0 ? adviceWithoutCopy(applied, db.engine) : "";
    });

  const folder = journalFolder(database);
  const unlock = await lock(database, print);
  const result = await runJournaled({ ...request, database }, run).finally(unlock);
  await rm(folder, { recursive: true, force: true }).catch((error: Error) =>
    report(`Cannot remove ${folder}: ${error.message}`, error),
  );
  return result;
}

/** Keeps a second process from backing up what the first has half migrated. A full disk does not stop the start. */
async function lock(database: string, print: Upgrade["print"]): Promise<() => void> {
  const path = join(journalFolder(database), "lock");
  try {
    makeOwnedFolder(journalFolder(database));
    return await lockFile(path, () => print("waiting for the migrations of another process"));
  } catch {
    return () => {};
  }
}

async function runJournaled<T>(upgrade: Upgrade, run: () => Promise<T>): Promise<T> {
  const { db, database, migrations } = upgrade;
  const pending = await pendingMigrations(db, migrations);
  if (pending.length === 0) return await run();
  const digest = createHash("sha256").update(JSON.stringify(migrations)).digest("hex");
  const points = await restorePoints(upgrade, pending, digest);
  const record = (left: string[]): void => {
    try {
      writeJournal(database, { ...points, digest, next: left[0], stamp: stampOf(database) });
    } catch {
      // This start still gives its advice, and a failure to make the copy has been reported.
    }
  };
  record(pending);
  try {
    return await advising(upgrade, run, (left) => adviceFor(points, left, upgrade));
  } catch (error) {
    // Otherwise the checkpoint at the close would change the stamp.
    await db.get("pragma wal_checkpoint(truncate)").catch(() => {});
    record(await pendingMigrations(db, migrations).catch(() => []));
    throw error;
  }
}

/** Takes over the points of an unfinished attempt, and adds one unless this start only repeats that attempt. */
async function restorePoints(
  upgrade: Upgrade,
  pending: string[],
  digest: string,
): Promise<Pick<Journal, "first" | "latest">> {
  const journal = readJournal(upgrade.database);
  if (!journal) return { first: await makeRestorePoint(upgrade, pending) };
  const { first, latest } = journal;
  const isUntouched = journal.stamp === stampOf(upgrade.database);
  const isHalfMigrated =
    !pending.includes(first.pending[0] as string) &&
    (isUntouched || first.pending.some((file) => pending.includes(file)));
  const isRepeat = isUntouched && journal.digest === digest;
  if (isRepeat && (isHalfMigrated || isAvailable(first, upgrade))) return { first: ifThere(first), latest };

  const point = await makeRestorePoint(upgrade, pending);
  // Beside an old version that goes on writing, each restart makes a copy. It replaces one that no message has named.
  const previous = latest ?? first;
  if (journal.digest === digest && previous.pending[0] === journal.next && journal.next === pending[0])
    await discard(previous, point, upgrade);
  return isHalfMigrated ? { first: ifThere(first), latest: point } : { first: point };
}

function isAvailable(point: RestorePoint, { backups }: Upgrade): boolean {
  return ifThere(point).path !== undefined && (!backups || point.backup !== undefined);
}

/** The point without its copy, if someone has deleted that. */
function ifThere(point: RestorePoint): RestorePoint {
  const { path, pending, time } = point;
  return path && (isBucket(path) || existsSync(path)) ? point : { pending, time };
}

async function discard({ path, backup }: RestorePoint, newer: RestorePoint, { database }: Upgrade): Promise<void> {
  if (!path || !backup || !newer.backup || backup === newer.backup) return;
  const store = openBackupStore(path.slice(0, -backup.length), database);
  // Pruning removes it later.
  await store.remove(backup).catch(() => {});
}

async function advising<T>(
  { db, migrations }: MigrationRun,
  run: () => Promise<T>,
  advise: (stillPending: string[]) => string,
): Promise<T> {
  try {
    return await run();
  } catch (error) {
    const advice = await pendingMigrations(db, migrations).then(advise, () => "");
    if (advice) (error as Error).message += `\n${advice}`;
    throw error;
  }
}

/** Whether any table has a row, apart from dyd's bookkeeping. One that cannot be read counts as data. */
export async function holdsData(db: Database): Promise<boolean> {
  const tables = await db.all<{ name: string }>(
    `select name from pragma_table_list where schema = 'main' and type in ('table', 'virtual') and name not glob 'sqlite_*'
      and name not glob '_litestream_*'
      and name not in ('dyd_format', 'dyd_migrations', 'dyd_backups', 'dyd_rate_limits', 'dyd_certificates')`,
  );
  for (const { name } of tables)
    if (await db.get(`select 1 from "${name.replaceAll('"', '""')}" limit 1`).catch(() => true)) return true;
  return false;
}
