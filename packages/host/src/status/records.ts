// What a server leaves for `status`, which runs in another process and without the server's flags. Records are files
// rather than rows: they are about this machine, must not travel in a backup, and matter most when the database fails.
import {
  closeSync,
  constants,
  existsSync,
  ftruncateSync,
  openSync,
  readFileSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { giveToOwner, isFilePath, makeOwnedFolder } from "@dyd/db/internal";
import type { Dates, ExpiryMemory } from "../certificates/expiry.ts";

/** A record is padded to this size and overwritten in place, so that a full disk cannot keep a failure out of it. */
const RECORD_BYTES = 4096;
const MAX_CAUSE_LENGTH = 600;

export interface Records {
  backups: { to: string; everyMs: number; failure?: { time: number; cause: string } | undefined };
  certificates: { file: string; seen?: Dates[] } | { names: string[]; directory: string };
}

/** The folder's name starts with a dot, so that it is neither served nor built in. */
export function recordPath(location: string, kind: keyof Records): string {
  const database = resolve(isFilePath(location) ? location : "dyd.db");
  return join(dirname(database), `.${basename(database)}-status`, `${kind}.json`);
}

/** It never throws, since a server works as well without its records, as on a read-only disk. */
export function writeRecord<Kind extends keyof Records>(location: string, kind: Kind, record: Records[Kind]): void {
  const path = recordPath(location, kind);
  // A database's folder that has gone must not come back empty.
  if (!existsSync(dirname(dirname(path)))) return;
  const json = Buffer.from(JSON.stringify(record));
  const bytes = Buffer.alloc(Math.max(RECORD_BYTES, json.length), " ");
  json.copy(bytes);
  try {
    makeOwnedFolder(dirname(path), 0o755);
    const file = openSync(path, constants.O_WRONLY | constants.O_CREAT | constants.O_NOFOLLOW, 0o644);
    try {
      ftruncateSync(file, writeSync(file, bytes));
    } finally {
      closeSync(file);
    }
    giveToOwner(path);
    const ignore = join(dirname(path), ".gitignore");
    writeFileSync(ignore, "*\n", { flag: "wx" });
    giveToOwner(ignore);
  } catch {}
}

/** Undefined if there is none, or none that can be read. */
export function readRecord<Kind extends keyof Records>(location: string, kind: Kind): Records[Kind] | undefined {
  try {
    const record = JSON.parse(readFileSync(recordPath(location, kind), "utf8"));
    const isSound =
      kind === "backups"
        ? typeof record.to === "string" && record.everyMs > 0
        : (typeof record.file === "string" && (record.seen ?? []).every(Boolean)) || Array.isArray(record.names);
    return isSound ? record : undefined;
  } catch {
    return undefined;
  }
}

/** What servers have found in the file of `--tls-cert`. Adding to it also tells `status` that this file is in use. */
export function certificateMemory(location: string, path: string): ExpiryMemory {
  const [file, record] = [resolve(path), readRecord(location, "certificates")];
  return {
    seen: (record && "file" in record && record.file === file && record.seen) || [],
    keep: (seen) => writeRecord(location, "certificates", { file, seen }),
  };
}

/** Records a schedule of backups, and returns a function that records how its latest attempt ended. */
export function recordBackups(location: string, place: string, everyMs: number): (error?: Error) => void {
  const to = isFilePath(place) ? resolve(place) : place;
  const before = readRecord(location, "backups");
  // A restart mends nothing by itself.
  let failure = before?.to === to ? before.failure : undefined;
  writeRecord(location, "backups", { to, everyMs, failure });
  return (error) => {
    if (!error && !failure) return;
    failure = error && { time: Date.now(), cause: String(error.message).slice(0, MAX_CAUSE_LENGTH) };
    writeRecord(location, "backups", { to, everyMs, failure });
  };
}
