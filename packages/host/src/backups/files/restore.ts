import { createHash } from "node:crypto";
import { link, realpath, rm, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { makeOwnedFolder, withDraftFolder } from "@dyd/db/internal";
import { checkFormat, ignoring, nameOf, OBJECTS, syncFolder, UNFINISHED } from "@dyd/files/internal";
import { DydError } from "@dyd/runtime/internal";
import { type Chunks, chunksOf } from "../chunks.ts";
import { type BackupStore, isBucket, openBackupStore } from "../store.ts";
import { inParallel, TRANSFER_WIDTH } from "./in-parallel.ts";
import { replaceBoth } from "./journal.ts";
import { digestOf, type Entry, listName, parseCopyName, readList, shortDigest } from "./list.ts";
import { countFiles, type Progress, showProgress } from "./progress.ts";
import { withRecord } from "./record.ts";
import { openShelves, type Shelf } from "./shelf.ts";
import { hasStoredFiles, markFolder } from "./site-folder.ts";
import { writeOwned } from "./write-owned.ts";

const MAX_NAMED = 20;

export interface FilesToRestore {
  /** The `--files` setting. */
  location: string;
  /** False with `--no-backup-files`. */
  isWanted: boolean;
  /** Whether to go on without the files whose copies are damaged. */
  skipsDamaged: boolean;
}

/**
 * Runs `replaceDatabase`, and brings back the stored files of `backup`, which is the path or URL of the database's
 * backup. Every file is fetched and checked before anything is replaced.
 */
export async function restoreWithFiles(
  backup: string,
  database: string,
  { location, isWanted, skipsDamaged }: FilesToRestore,
  print: (line: string) => void,
  replaceDatabase: () => Promise<void>,
): Promise<void> {
  const path = await followLink(backup);
  const [store, name] = [openBackupStore(dirname(path), database), basename(path)];
  const { lists, versions } = openShelves(dirname(path));
  const entries = isWanted ? await readList(lists, listName(name)).catch(refuseList) : undefined;
  // A bucket's backup has been fetched by now, so nothing else would notice that it is gone.
  if (isWanted && !entries && isBucket(path)) await refuseIfRemoved(store, name);
  if (!entries || isBucket(location)) {
    await replaceDatabase();
    if (isBucket(location)) {
      if (entries) print("notice: the backup's stored files are left out, since --files is on S3 and not a folder.");
    } else if (hasStoredFiles(location)) {
      const reason = isWanted ? "this backup has no stored files" : "--no-backup-files is set";
      print(`notice: ${reason}, so those in ${resolve(location)} are left as they are.`);
    } else if (isWanted && (await hasAnyWithFiles(store, lists).catch(() => false)))
      print("notice: this backup has no stored files, but other backups there have.");
    return;
  }

  const root = resolve(location);
  await checkFormat(root);
  markFolder(root);
  makeOwnedFolder(join(root, UNFINISHED));
  await withDraftFolder(join(root, UNFINISHED), async (folder) => {
    const draft = join(folder, OBJECTS);
    makeOwnedFolder(draft);
    const lost = await fetchAll(entries, versions, root, draft);
    if (lost.length > 0) await refuseIfRemoved(store, name);
    const lines = lost.slice(0, MAX_NAMED).map(({ key, copy }) => `  ${JSON.stringify(key)}: ${versions.pathOf(copy)}`);
    const named = [...lines, ...(lost.length > MAX_NAMED ? [`  and ${lost.length - MAX_NAMED} more`] : [])].join("\n");
    if (lost.length > 0 && !skipsDamaged) {
      const message = `The backup's copy of ${countFiles(lost.length)} is missing or damaged:\n${named}\nRestore another backup, or the rest of this one with --skip-damaged-files. Nothing was changed.`;
      throw new DydError("DYD_RESTORE", message);
    }
    const { kept } = await replaceBoth(database, root, draft, replaceDatabase);
    print(`restored ${countFiles(entries.length - lost.length)} in ${root}`);
    if (kept) print(`the stored files that it replaced are kept in ${kept}`);
    if (lost.length > 0) print(`notice: these are left out, since their copies are missing or damaged:\n${named}`);
  });
}

/** The files of a link such as `latest.db` lie beside its target, unless the link has a list of its own. */
async function followLink(backup: string): Promise<string> {
  if (
    isBucket(backup) ||
    (await openShelves(dirname(backup))
      .lists.sizeOf(listName(basename(backup)))
      .catch(() => 1))
  )
    return backup;
  return await realpath(backup).catch(() => backup);
}

/** An older dyd prunes a backup and leaves its list. */
async function hasAnyWithFiles(store: BackupStore, lists: Shelf): Promise<boolean> {
  const names = new Set(await lists.names());
  return names.size > 0 && (await store.list()).some(({ name }) => names.has(listName(name)));
}

async function refuseIfRemoved(store: BackupStore, name: string): Promise<void> {
  if ((await store.sizeOf(name).catch(ignoring("ENOENT"))) !== undefined) return;
  const message = `${store.pathOf(name)} was removed while it was being restored. Stop the site that prunes there, or take a newer backup. Nothing was changed.`;
  throw new DydError("DYD_RESTORE", message);
}

function refuseList(error: Error): never {
  const advice = "Restore another backup, or the database alone with --no-backup-files. Nothing was changed.";
  throw new DydError("DYD_RESTORE", `${error.message} ${advice}`);
}

/** Puts the records into `draft`, and resolves to those of which there is no sound copy. */
async function fetchAll(entries: Entry[], versions: Shelf, root: string, draft: string): Promise<Entry[]> {
  const lost: Entry[] = [];
  const sizes = entries.map(({ size }) => size);
  const progress = showProgress("restoring", sizes, true);
  try {
    await inParallel(entries, TRANSFER_WIDTH, async (entry) => {
      const target = join(draft, nameOf(entry.key));
      if (await linkIfPresent(entry, root, target)) progress.addBytes(entry.size);
      else if (!(await fetchCopy(entry, versions, target, progress))) lost.push(entry);
      progress.addFile();
    });
    await syncFolder(draft);
  } catch (error) {
    const message = `The stored files cannot be restored in ${root}: ${(error as Error).message.replace(/\.$/, "")}. Nothing was changed.`;
    throw new DydError("DYD_RESTORE", message);
  } finally {
    progress.clear();
  }
  return lost;
}

/** A version that the folder still has whole needs no download, and no room of its own. */
async function linkIfPresent({ key, copy }: Entry, root: string, target: string): Promise<boolean> {
  const [name, wanted] = [nameOf(key), parseCopyName(copy)];
  try {
    if ((await withRecord(join(root, OBJECTS, name), name, ({ version }) => version)) !== wanted?.version) return false;
    if ((await stat(join(root, OBJECTS, name))).uid !== (await stat(dirname(target))).uid) return false;
    await link(join(root, OBJECTS, name), target);
    if ((await digestOf(chunksOf(target))) === wanted?.digest) return true;
  } catch {}
  await rm(target, { force: true });
  return false;
}

async function fetchCopy({ copy }: Entry, versions: Shelf, target: string, progress: Progress): Promise<boolean> {
  const chunks = await versions.read(copy);
  if (!chunks) return false;
  const hash = createHash("sha256");
  async function* hashed(source: Chunks): AsyncGenerator<Uint8Array> {
    for await (const chunk of source) {
      hash.update(chunk);
      progress.addBytes(chunk.length);
      yield chunk;
    }
  }
  await writeOwned(target, hashed(chunks));
  if (shortDigest(hash) === parseCopyName(copy)?.digest) return true;
  await rm(target);
  return false;
}
