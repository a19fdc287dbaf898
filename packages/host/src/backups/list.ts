import { statSync } from "node:fs";
import { codeOf } from "@dyd/runtime/internal";
import { UsageError } from "../command-line/flags.ts";
import { formatSize } from "../status/words.ts";
import { noBackupIn } from "./choose.ts";
import { formatTime, misdated } from "./dates.ts";
import { readHistory } from "./history.ts";
import { isBucket, openBackupStore } from "./store.ts";

/** The `backups` command. */
export async function listBackups(place: string, location: string, print: (line: string) => void): Promise<void> {
  if (!isBucket(place) && statSync(place, { throwIfNoEntry: false })?.isFile())
    throw new UsageError(`${place} is one file. backups takes a folder or s3://bucket/prefix.`);
  const store = openBackupStore(place, location);
  const { backups } = await readHistory(store);
  if (backups.length === 0) throw noBackupIn(place);
  const wrong = misdated(backups);
  print(`${"time (UTC)".padEnd(22)}series    ${"size".padStart(8)}  name, newest first`);
  for (const backup of backups) {
    const size = await store
      .sizeOf(backup.name)
      .catch((error) => (codeOf(error) === "ENOENT" ? undefined : Promise.reject(error)));
    // It was pruned since the listing.
    if (size === undefined) continue;
    const note = wrong.has(backup) ? "  (dated by a wrong clock)" : "";
    print(`${formatTime(backup.time)}  ${backup.series}  ${formatSize(size).padStart(8)}  ${backup.name}${note}`);
  }
}
