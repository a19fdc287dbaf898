// The site's records are read with blocking calls, which leave Node's few threads for files to the pages.
import { closeSync, openSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { ignoring, nameOf, readHeaderSync } from "@dyd/files/internal";
import { codeOf } from "@dyd/runtime/internal";
import { versionId } from "./list.ts";

export interface FileRecord {
  key: string;
  version: string;
  /** With the header. */
  size: number;
  path: string;
}

/**
 * Opens the record that is called `name` in the site's folder, and resolves to undefined if it is gone. A record is never
 * changed in place, so `descriptor` reads one version, whatever the site does meanwhile.
 */
export async function withRecord<T>(
  path: string,
  name: string,
  use: (record: FileRecord, descriptor: number) => T | Promise<T>,
): Promise<T | undefined> {
  // Lets in the run's beat, the folder's watcher and a stop.
  await nextTurn();
  let descriptor: number;
  try {
    descriptor = openSync(path, "r");
  } catch (error) {
    return ignoring("ENOENT")(error as Error);
  }
  try {
    const header = readHeaderSync(descriptor, path);
    if (nameOf(header.key) !== name)
      throw Object.assign(new Error(`${path} is damaged: its name is not its key's.`), { code: "DYD_FILE_FORMAT" });
    return await use(
      { key: header.key, version: versionId(header), size: header.offset + header.size, path },
      descriptor,
    );
  } finally {
    closeSync(descriptor);
  }
}

/** Whether the fault is one record's, and not the machine's. */
export function isDamage(error: unknown): boolean {
  return /^(?:DYD_FILE_FORMAT|EIO|EISDIR|EACCES|ELOOP|EBADMSG)$/.test(codeOf(error) ?? "");
}
