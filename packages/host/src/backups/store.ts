import { createHash } from "node:crypto";
import { createWriteStream, statSync } from "node:fs";
import { readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { type Files, openFiles } from "@dyd/files";
import { syncFolder } from "@dyd/files/internal";
import { codeOf } from "@dyd/runtime/internal";
import { chunksOf } from "./chunks.ts";
import { type Backup, parseBackupNames } from "./series.ts";

/** A folder or an S3 prefix that holds backups, each as a plain SQLite file. */
export interface BackupStore {
  /** The local folder in which a backup is written before `put` takes it. */
  workFolder: string;
  pathOf(name: string): string;
  list(): Promise<Backup[]>;
  sizeOf(name: string): Promise<number | undefined>;
  /** Stores the whole file or nothing, so a listed backup is never partial. */
  put(name: string, file: string, signal: AbortSignal): Promise<void>;
  /** Resolves to the path of a local file with the backup. A remote backup is downloaded to `downloadPath`. */
  get(name: string, downloadPath: string): Promise<string>;
  remove(name: string): Promise<void>;
}

export function isBucket(location: string): boolean {
  return /^s3:/i.test(location);
}

/** Whether `location` names a backup store, rather than one file. */
export function isBackupStore(location: string): boolean {
  return (
    isBucket(location) ||
    location.endsWith("/") ||
    Boolean(statSync(location, { throwIfNoEntry: false })?.isDirectory())
  );
}

export function openBackupStore(location: string, database: string): BackupStore {
  // An upload is prepared beside the database, which is on a disk, whereas the temporary folder may be in memory.
  return isBucket(location) ? bucketStore(location, openFiles(location), dirname(database)) : folderStore(location);
}

function folderStore(folder: string): BackupStore {
  const pathOf = (name: string): string => join(folder, name);
  return {
    workFolder: folder,
    pathOf,
    list: () =>
      readdir(folder).then(parseBackupNames, (error) => (codeOf(error) === "ENOENT" ? [] : Promise.reject(error))),
    sizeOf: async (name) => (await stat(pathOf(name))).size,
    async put(name, file) {
      await rename(file, pathOf(name));
      await syncFolder(folder);
    },
    get: async (name) => pathOf(name),
    remove: (name) => rm(pathOf(name), { force: true }),
  };
}

function bucketStore(location: string, files: Files, workFolder: string): BackupStore {
  const pathOf = (name: string): string => `${location.replace(/\/+$/, "")}/${name}`;
  const read = async (name: string): Promise<AsyncIterable<Uint8Array>> => {
    const stored = await files.get(name);
    if (!stored) throw new Error(`${pathOf(name)} is not there.`);
    return stored.stream();
  };
  return {
    workFolder,
    pathOf,
    list: async () => parseBackupNames((await files.list({ prefix: "dyd-" })).map(({ key }) => key)),
    sizeOf: async (name) => (await files.get(name))?.size,
    async put(name, file, signal) {
      const digest = await digestOf(chunksOf(file), signal);
      await files.put(name, chunksOf(file, signal), { type: "application/vnd.sqlite3" });
      try {
        if ((await digestOf(await read(name), signal)) !== digest)
          throw new Error("What was read back differs from what was sent.");
      } catch (error) {
        await files.delete(name).catch(() => {});
        throw error;
      }
    },
    async get(name, downloadPath) {
      await pipeline(await read(name), createWriteStream(downloadPath, { mode: 0o600 }));
      return downloadPath;
    },
    remove: (name) => files.delete(name),
  };
}

async function digestOf(chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of chunks) {
    signal.throwIfAborted();
    hash.update(chunk);
  }
  return hash.digest("hex");
}
