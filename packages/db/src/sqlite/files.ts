import { closeSync, fsyncSync, mkdtempSync, openSync, readSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { explain } from "./failure.ts";

const MAGIC = "SQLite format 3\0";

export function startsLikeSqlite(path: string): boolean {
  const head = Buffer.alloc(MAGIC.length);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, head);
  } finally {
    closeSync(descriptor);
  }
  return head.toString("latin1") === MAGIC;
}

/** Lets `write` make a file in a private folder beside `target`, then puts it in place in one step, flushed to disk. */
export async function replaceFile<T>(target: string, write: (draft: string) => T | Promise<T>): Promise<T> {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(dirname(target), ".dyd-"));
    const draft = join(folder, "draft.db");
    const result = await write(draft);
    flush(draft, "r+");
    renameSync(draft, target);
    if (process.platform !== "win32") flush(dirname(target), "r");
    return result;
  } catch (error) {
    throw explain(error, target);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

function flush(path: string, mode: string): void {
  const descriptor = openSync(path, mode);
  fsyncSync(descriptor);
  closeSync(descriptor);
}
