// A restore replaces the database and then the files. A journal beside the database lets the next process finish or
// undo one that was killed in between.
import { existsSync, realpathSync, statSync } from "node:fs";
import { readFile, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ignoring, OBJECTS, syncFolder } from "@dyd/files/internal";
import { DydError } from "@dyd/runtime/internal";
import { journalOf } from "./journal-path.ts";
import { isRunning, ownSign, type ProcessSign } from "./process-sign.ts";
import { parseJson } from "./runs.ts";
import { markFolder, recordNames } from "./site-folder.ts";
import { writeOwned } from "./write-owned.ts";

interface Journal {
  process: ProcessSign;
  /** The inode of the database before the restore. Once it differs, the restore has replaced the database. */
  inode: string;
  /** Tells whether the data has been moved or copied since, after which the other members say nothing. */
  home: string;
  stamp: string;
  root: string;
}

export interface Outcome {
  isRestored: boolean;
  /** Where the replaced files are, if there were any. */
  kept: string | undefined;
}

function inodeOf(database: string): string {
  return String(statSync(database, { bigint: true, throwIfNoEntry: false })?.ino);
}

function homeOf(database: string): string {
  return `${inodeOf(dirname(database))} ${realpathSync(dirname(database))}`;
}

function stagedFolder({ root, stamp }: Journal): string {
  return join(root, `restoring-${stamp}`);
}

/** Replaces the database with `replaceDatabase` and, if that worked, the records in `root` with those in `draft`. */
export async function replaceBoth(
  database: string,
  root: string,
  draft: string,
  replaceDatabase: () => Promise<void>,
): Promise<Outcome> {
  const stamp = new Date().toISOString().replace(/[-:.]/g, "");
  const journal: Journal = { process: await ownSign(), inode: inodeOf(database), home: homeOf(database), stamp, root };
  await writeOwned(journalOf(database), Buffer.from(JSON.stringify(journal))).catch(async (error) => {
    if (error.code === "EEXIST") throw underWay(database);
    await rm(journalOf(database), { force: true });
    throw error;
  });
  try {
    await syncFolder(dirname(journalOf(database)));
    await rename(draft, stagedFolder(journal));
    await syncFolder(root);
    await replaceDatabase();
  } catch (error) {
    await settle(database, journal);
    throw error;
  }
  return await settle(database, journal);
}

/** Finishes a killed restore that had replaced the database, and undoes one that had not. */
export async function settleKilledRestore(
  database: string,
  print: (line: string) => void,
  isRestoring: boolean,
): Promise<void> {
  const text = await readFile(journalOf(database), "utf8").catch(ignoring("ENOENT"));
  const journal = parseJson<Journal>(text);
  // The journal is whole before anything else changes.
  if (!journal) return await rm(journalOf(database), { force: true });
  if (await isRunning(journal.process)) throw underWay(database);
  if (journal.home !== homeOf(database)) {
    if (isRestoring) return await rm(journalOf(database));
    const message = `A restore of ${database} was interrupted, and the data has been moved since, so the database and the stored files may not match. Run restore again.`;
    throw new DydError("DYD_RESTORE", message);
  }
  const { isRestored, kept } = await settle(database, journal);
  print(
    isRestored
      ? `notice: a restore was interrupted, and is finished now.${kept ? ` The stored files that it replaced are kept in ${kept}` : ""}`
      : "notice: a restore was interrupted before it replaced anything. The database and the stored files are as they were.",
  );
}

function underWay(database: string): DydError {
  return new DydError("DYD_RESTORE", `Another process is restoring ${database}. Try again when it has ended.`);
}

/** Each step can be repeated. All happen inside the folder, which may be a mount point or a link. */
async function settle(database: string, journal: Journal): Promise<Outcome> {
  const { root, stamp, inode } = journal;
  const [staged, kept] = [stagedFolder(journal), join(root, `replaced-${stamp}`)];
  const isRestored = inodeOf(database) !== inode;
  try {
    if (isRestored && existsSync(staged)) {
      if ((await recordNames(root)).length > 0) {
        markFolder(kept);
        await rename(join(root, OBJECTS), join(kept, OBJECTS));
      } else await rm(join(root, OBJECTS), { recursive: true, force: true });
      await rename(staged, join(root, OBJECTS));
    } else await rm(staged, { recursive: true, force: true });
    await syncFolder(root);
  } catch (error) {
    const message = `The restore of ${database} cannot be finished in ${root}: ${(error as Error).message}. Put that right and start again, or remove ${journalOf(database)} to go on with files that may not match the database.`;
    throw new DydError("DYD_RESTORE", message);
  }
  await rm(journalOf(database), { force: true });
  await syncFolder(dirname(journalOf(database)));
  return { isRestored, kept: existsSync(kept) ? kept : undefined };
}
