import { type FSWatcher, linkSync, watch } from "node:fs";
import { join } from "node:path";
import { NAME, OBJECTS } from "@dyd/files/internal";
import { type FileRecord, isDamage, withRecord } from "./record.ts";
import { recordNames } from "./site-folder.ts";

export interface HoldRequest {
  root: string;
  /** A folder for hard links, on the same file system. */
  links: string | undefined;
  /** Whether the backup store has this version already. */
  hasCopy(record: FileRecord): Promise<boolean>;
  signal: AbortSignal;
}

/**
 * Finds the files that go with the database's `snapshot`, by their names in the folder: each as it is when the snapshot
 * begins, and also those that appear before it ends. A hard link keeps a version that the site then deletes or
 * replaces. Its path is then the link's. An error stands for a record that cannot be read.
 */
export async function holdFiles(
  { root, links, hasCopy, signal }: HoldRequest,
  snapshot: () => Promise<void>,
): Promise<Map<string, FileRecord | Error>> {
  const held = new Map<string, FileRecord | Error>();
  const changed = new Set<string>();
  let linkCount = 0;

  async function hold(name: string): Promise<void> {
    signal.throwIfAborted();
    try {
      const record = await withRecord(join(root, OBJECTS, name), name, (found) => found);
      if (!record) return;
      if (!(await hasCopy(record)) && links) record.path = tryLink(record.path, join(links, String(linkCount++)));
      held.set(name, record);
    } catch (error) {
      if (!isDamage(error)) throw error;
      held.set(name, error as Error);
    }
  }
  async function holdNew(names: Iterable<string>): Promise<void> {
    for (const name of names) if (!held.has(name)) await hold(name);
  }
  function takeChanged(): string[] {
    const names = [...changed];
    changed.clear();
    return names;
  }

  let onChange = (): void => {};
  const watcher = watchRecords(root, (name) => {
    changed.add(name);
    onChange();
  });
  // A failure here is met again by the last look.
  let following: Promise<void> = Promise.resolve();
  try {
    await holdNew(await recordNames(root));
    // Each round is shorter than the one before, so the last leaves next to no time for another change.
    for (let round = 0; round < 3; round++) for (const name of takeChanged()) await hold(name);
    onChange = () => {
      following = following.then(() => holdNew(takeChanged())).catch(() => {});
    };
    onChange();
    await snapshot();
  } finally {
    watcher?.close();
    await following;
  }
  await holdNew(await recordNames(root));
  return held;
}

/** Some file systems have no links. The record is then copied from where it is. */
function tryLink(path: string, link: string): string {
  try {
    linkSync(path, link);
    return link;
  } catch {
    return path;
  }
}

/** Where the system cannot watch, the looks before and after the snapshot have to do. */
function watchRecords(root: string, listener: (name: string) => void): FSWatcher | undefined {
  try {
    return watch(join(root, OBJECTS), (_event, name) => name && NAME.test(name) && listener(name)).on(
      "error",
      () => {},
    );
  } catch {
    return undefined;
  }
}
