// What a backup does and says about stored files that it cannot read.
import { access, constants } from "node:fs/promises";
import { resolve } from "node:path";
import { nameOf } from "@dyd/files/internal";
import { codeOf } from "@dyd/runtime/internal";
import { type BackupStore, isBucket } from "../store.ts";
import type { Copied } from "./copy.ts";
import { lastWithFiles } from "./last-good.ts";
import { type Entry, listName, parseCopyName, readList } from "./list.ts";
import type { Shelf } from "./shelf.ts";

const MAX_NAMED = 20;

type Report = (line: string, error?: unknown) => void;

/** What the backup before this one has of the records that cannot be read, by their names. */
export async function findLastGood(
  store: BackupStore,
  lists: Shelf,
  backup: string,
  { faults, found }: Copied,
): Promise<Map<string, Entry>> {
  const lastGood = new Map<string, Entry>();
  const previous = faults.size > 0 && (await lastWithFiles(store, backup));
  // Pruning reports a list that cannot be read, and removes no version while it is there.
  const entries = previous ? await readList(lists, listName(previous)).catch(() => []) : [];
  for (const entry of entries ?? [])
    if (faults.has(nameOf(entry.key)) && found.get(parseCopyName(entry.copy)?.version ?? "")?.includes(entry.copy))
      lastGood.set(nameOf(entry.key), entry);
  return lastGood;
}

export function reportFaults(faults: Map<string, Error>, lastGood: Map<string, Entry>, report: Report): void {
  for (const [name, fault] of [...faults].slice(0, MAX_NAMED)) {
    const key = lastGood.get(name)?.key;
    const outcome =
      key === undefined
        ? "leaves out a stored file"
        : `keeps the last good copy of the stored file ${JSON.stringify(key)}`;
    report(`The backup ${outcome}: ${fault.message}`, fault);
  }
  if (faults.size > MAX_NAMED) report(`The backup cannot read ${faults.size - MAX_NAMED} more stored files.`);
}

/** A disk that is not mounted, or a wrong `--files`, must not end the backups of the files in silence. */
export async function reportMissingFolder(
  store: BackupStore,
  backup: string,
  location: string,
  report: Report,
): Promise<void> {
  if (isBucket(location)) return;
  const refusal = await access(location, constants.R_OK | constants.X_OK).catch((error: Error) => error);
  if (refusal && codeOf(refusal) !== "ENOENT")
    return report(`The backup leaves out the stored files: ${refusal.message}`, refusal);
  const last = await lastWithFiles(store, backup);
  if (last)
    report(
      `The backup has no stored files: there are none in ${resolve(location)}. The last backup with them is ${store.pathOf(last)}. If they were lost, restore it. If not, delete it.`,
    );
}
