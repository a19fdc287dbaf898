import { existsSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join, parse } from "node:path";
import { isFilePath, makeOwnedFolder, pendingMigrations, restoreFile } from "@dyd/db/internal";
import type { Invocation } from "../command-line/flags.ts";
import { journalFolder } from "../migrations/journal.ts";
import type { MigrationRun } from "../migrations/request.ts";
import { copyLocally, tryBackup } from "../migrations/restore-point.ts";
import { holdsData } from "../migrations/way-back.ts";
import type { DatabaseCopy } from "./messages.ts";
import type { Trial } from "./trial.ts";

/** Calls `run`, which applies the `pending` migrations, so that `install` can undo them. `unknown` fills as it runs. */
export async function migrateOnTrial(
  trial: Trial,
  request: MigrationRun,
  { pending, unknown }: { pending: string[]; unknown: string[] },
  run: () => Promise<string[]>,
): Promise<string[]> {
  const { db, location, migrations } = request;
  let copied: DatabaseCopy | undefined;
  if (pending.length > 0) {
    await trial.tell({ step: "migrating" });
    const database = isFilePath(location) && existsSync(location) && statSync(location).size > 0;
    const upgrade = database && { ...request, database: realpathSync(location) };
    // The old version still serves during the backup, which may go far. The copy then has its last rows too.
    if (upgrade && request.backups && (await holdsData(db))) await tryBackup(upgrade, pending);
    await trial.tell({ step: "take-over", alone: true });
    if (upgrade) {
      copied = { database: upgrade.database, copy: await copy(upgrade.database) };
      await trial.tell({ step: "copied", ...copied });
      // With the copy goes the journal of any start that failed earlier.
      trial.leftover = dirname(copied.copy);
    }
  }
  try {
    return await run();
  } finally {
    const left = pending.length > 0 ? await pendingMigrations(db, migrations).catch(() => pending) : [];
    const applied = pending.filter((file) => !left.includes(file));
    await trial.tell({ step: "migrated", applied, unknown, engine: db.engine });
    if (copied && applied.length === 0) removeCopy(copied.copy);
  }
}

async function copy(database: string): Promise<string> {
  try {
    makeOwnedFolder(journalFolder(database));
    return await copyLocally(database, ["install"]);
  } catch (error) {
    const cause = (error as Error).message;
    (error as Error).message = `No migration ran, since ${database} cannot be copied first: ${cause}`;
    throw error;
  }
}

/** Puts the copy back. The database that it replaces is kept until the next time, in case another program wrote to it. */
export async function undoMigrations({ operands: [copy = ""], flags }: Invocation): Promise<void> {
  const database = String(flags.db);
  // The copy goes last, so without it an earlier call has finished.
  if (!existsSync(copy)) return;
  const replaced = await restoreFile(copy, database);
  const kept = join(dirname(database), `${parse(database).name}.undone.db`);
  for (const suffix of ["-shm", "-wal", "-journal", ""]) {
    rmSync(kept + suffix, { force: true });
    if (replaced && existsSync(replaced + suffix)) renameSync(replaced + suffix, kept + suffix);
  }
  removeCopy(copy);
}

function removeCopy(copy: string): void {
  rmSync(copy);
  if (!existsSync(join(dirname(copy), "journal.json"))) rmSync(dirname(copy), { recursive: true, force: true });
}
