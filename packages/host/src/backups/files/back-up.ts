import { checkFormat } from "@dyd/files/internal";
import { type BackupStore, isBucket } from "../store.ts";
import { copyFiles } from "./copy.ts";
import { findLastGood, reportFaults, reportMissingFolder } from "./gaps.ts";
import { type Entry, listName, writeList } from "./list.ts";
import { countFiles } from "./progress.ts";
import { withRun } from "./runs.ts";
import { openShelves } from "./shelf.ts";
import { hasStoredFiles } from "./site-folder.ts";
import { mendSomeCopies } from "./spot-check.ts";

export interface FilesToBackUp {
  /** The `--files` setting. */
  location: string;
  /** Hears of each file that cannot be backed up. */
  report(line: string, error?: unknown): void;
  /** Gets a line that says how many files the backup has, and how many of them it had to copy. */
  note?(line: string): void;
  showsProgress?: boolean;
}

/** The two halves of a database's backup. */
export interface DatabaseSteps {
  /** Makes the checked copy. */
  snapshot(): Promise<void>;
  /** Resolves to the backup's name. It calls `prepare` with that name first, and stops if that fails. */
  publish(prepare: (name: string) => Promise<void>): Promise<string>;
}

export function isFolderWithFiles(location: string): boolean {
  return !isBucket(location) && hasStoredFiles(location);
}

/** Backs up a database with its stored files. Its own file is published last, so a listed backup is always whole. */
export async function backUpWithFiles(
  store: BackupStore,
  files: FilesToBackUp | undefined,
  signal: AbortSignal,
  { snapshot, publish }: DatabaseSteps,
): Promise<string> {
  if (!files || !isFolderWithFiles(files.location)) {
    await snapshot();
    if (!files || !isFolderWithFiles(files.location))
      return await publish(
        async (name) => files && (await reportMissingFolder(store, name, files.location, files.report)),
      );
    // The site stored its first file meanwhile.
    return await backUpWithFiles(store, files, signal, { snapshot: async () => {}, publish });
  }
  const { location: root, showsProgress = false } = files;
  await checkFormat(root);
  const shelves = openShelves(store.pathOf(""));
  return await withRun(shelves.runs, async (run) => {
    const copied = await copyFiles({ root, shelves, run, signal, showsProgress }, snapshot);
    const { reused, fresh, faults } = copied;
    // In a bucket, each read would cost a request and a download.
    const mended = isBucket(store.pathOf("")) ? [] : await mendSomeCopies(reused, shelves.versions, root, signal);
    await shelves.versions.flush();
    let entries: Entry[] = [];
    const name = await publish(async (chosen) => {
      const lastGood = await findLastGood(store, shelves.lists, chosen, copied);
      reportFaults(faults, lastGood, files.report);
      entries = [...reused, ...fresh, ...lastGood.values()];
      await writeList(shelves.lists, listName(chosen), entries);
      await run.confirm();
    });
    await run.confirm().catch(async (error) => {
      await store.remove(name);
      throw error;
    });
    files.note?.(`  with ${countFiles(entries.length)}, ${fresh.length} of them new`);
    if (mended.length > 0) files.note?.(`  and mended the damaged copy of ${countFiles(mended.length)}`);
    return name;
  });
}
