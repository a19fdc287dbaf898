import { randomBytes } from "node:crypto";
import { closeSync, existsSync, fsyncSync, openSync, renameSync, statSync, writeFileSync } from "node:fs";
import { readdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { giveToOwner, makeOwnedFolder } from "@dyd/db/internal";
import { openFiles } from "@dyd/files";
import { ignoring, syncFolder } from "@dyd/files/internal";
import { type Chunks, chunksOf } from "../chunks.ts";
import { isBucket } from "../store.ts";
import { markFolder } from "./site-folder.ts";

/** It does not start with `dyd-`, so a bucket's list of backups stays short. */
const FOLDER = "stored-files";

/** A flat set of objects in a folder or a bucket. */
export interface Shelf {
  pathOf(name: string): string;
  /** With what unfinished puts have left, under the name and a suffix. */
  names(): Promise<string[]>;
  /** Undefined if there is no such object. In a bucket, this is as of the last `names`, and costs no request. */
  sizeOf(name: string): Promise<number | undefined>;
  /** Stores all of `data` or nothing. */
  put(name: string, data: Uint8Array | AsyncIterable<Uint8Array>): Promise<void>;
  /** Makes the puts so far survive a power cut. */
  flush(): Promise<void>;
  read(name: string): Promise<Chunks | undefined>;
  remove(name: string): Promise<void>;
}

/** The part of a backup store that holds stored files. All series share it. */
export interface Shelves {
  /** Each version of a file, once. */
  versions: Shelf;
  /** For each backup, which versions belong to it. */
  lists: Shelf;
  /** Signs of the processes that are at work here. */
  runs: Shelf;
}

export function openShelves(place: string): Shelves {
  const shelf = (name: string): Shelf =>
    isBucket(place)
      ? bucketShelf(`${place.replace(/\/+$/, "")}/${FOLDER}/${name}`)
      : folderShelf(join(place, FOLDER, name));
  return { versions: shelf("versions"), lists: shelf("lists"), runs: shelf("runs") };
}

export async function readWhole(shelf: Shelf, name: string): Promise<Buffer | undefined> {
  const chunks = await shelf.read(name);
  if (!chunks) return undefined;
  const parts: Uint8Array[] = [];
  try {
    for await (const chunk of chunks) parts.push(Buffer.from(chunk));
  } catch (error) {
    return ignoring("ENOENT", "DYD_FILE_CHANGED")(error as Error);
  }
  return Buffer.concat(parts);
}

/** It blocks, since a flush would hold one of Node's few threads for files for as long as the disk takes. */
async function writePart(path: string, data: Chunks): Promise<void> {
  const descriptor = openSync(path, "wx", 0o600);
  try {
    giveToOwner(path);
    for await (const chunk of data) writeFileSync(descriptor, chunk);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function folderShelf(folder: string): Shelf {
  const ignoreAbsent = ignoring("ENOENT", "ENOTDIR");
  const pathOf = (name: string): string => join(folder, name);
  async function sizeOf(name: string): Promise<number | undefined> {
    try {
      return statSync(pathOf(name)).size;
    } catch (error) {
      return ignoreAbsent(error as Error);
    }
  }
  return {
    pathOf,
    sizeOf,
    names: async () => (await readdir(folder).catch(ignoreAbsent)) ?? [],
    async put(name, data) {
      if (!existsSync(folder)) {
        // The marker keeps a site from serving these copies.
        markFolder(dirname(folder));
        makeOwnedFolder(folder);
        await syncFolder(dirname(folder));
      }
      const part = pathOf(`${name}.${randomBytes(4).toString("hex")}.part`);
      try {
        await writePart(part, data instanceof Uint8Array ? [data] : data);
        renameSync(part, pathOf(name));
      } catch (error) {
        await rm(part, { force: true }).catch(() => {});
        throw error;
      }
    },
    flush: () => syncFolder(folder).catch(ignoring("ENOENT")),
    read: async (name) => ((await sizeOf(name)) === undefined ? undefined : chunksOf(pathOf(name))),
    remove: (name) => rm(pathOf(name), { force: true }),
  };
}

function bucketShelf(location: string): Shelf {
  const files = openFiles(location);
  let sizes = new Map<string, number>();
  return {
    pathOf: (name) => `${location}/${name}`,
    async names() {
      sizes = new Map((await files.list()).map(({ key, size }) => [key, size]));
      return [...sizes.keys()];
    },
    sizeOf: async (name) => sizes.get(name),
    put: (name, data) => files.put(name, data),
    flush: async () => {},
    read: async (name) => (await files.get(name))?.stream(),
    remove: (name) => files.delete(name),
  };
}
