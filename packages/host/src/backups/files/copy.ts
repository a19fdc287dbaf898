import { join } from "node:path";
import { makeOwnedFolder, withDraftFolder } from "@dyd/db/internal";
import { OBJECTS, UNFINISHED } from "@dyd/files/internal";
import { CHUNK_BYTES, type Chunks, chunksIn } from "../chunks.ts";
import { holdFiles } from "./hold.ts";
import { inParallel, TRANSFER_WIDTH } from "./in-parallel.ts";
import { digestOf, type Entry, parseCopyName } from "./list.ts";
import { type Progress, showProgress } from "./progress.ts";
import { type FileRecord, isDamage, withRecord } from "./record.ts";
import { type Run, readNotices } from "./runs.ts";
import type { Shelves } from "./shelf.ts";

/** An upload holds up to 8 MiB of its file, so larger ones than this go one at a time. */
const LARGE_BYTES = 2 * 1024 * 1024;

interface Job {
  root: string;
  shelves: Shelves;
  run: Run;
  signal: AbortSignal;
  showsProgress: boolean;
}

export interface Copied {
  /** The files of which the store had a copy already. */
  reused: Entry[];
  fresh: Entry[];
  /** Why a record cannot be read, by its name. */
  faults: Map<string, Error>;
  /** The copies that pruning leaves alone during this run, by version. */
  found: Map<string, string[]>;
}

/** Copies the files that go with the database's `snapshot`, except for those that the store has. */
export async function copyFiles(job: Job, snapshot: () => Promise<void>): Promise<Copied> {
  const { root, shelves, signal, showsProgress } = job;
  const reused: Entry[] = [];
  const faults = new Map<string, Error>();
  const found = await findCopies(shelves);
  const usable = new Map<string, string>();
  async function hasCopy({ version, size }: FileRecord): Promise<boolean> {
    for (const copy of found.get(version) ?? [])
      if ((await shelves.versions.sizeOf(copy)) === size) return Boolean(usable.set(version, copy));
    return false;
  }

  const fresh: Entry[] = [];
  await withLinkFolder(root, async (links) => {
    const missing: [string, FileRecord][] = [];
    for (const [name, record] of await holdFiles({ root, links, hasCopy, signal }, snapshot)) {
      if (record instanceof Error) {
        faults.set(name, named(record, join(root, OBJECTS, name)));
        continue;
      }
      const kept = usable.get(record.version);
      if (kept) reused.push({ key: record.key, copy: kept, size: record.size });
      else missing.push([name, record]);
    }
    const sizes = missing.map(([, { size }]) => size);
    const progress = showProgress("copying", sizes, showsProgress);
    async function copy([name, record]: [string, FileRecord]): Promise<void> {
      const result = await copyRecord(job, name, record, progress);
      if (result instanceof Error) faults.set(name, named(result, join(root, OBJECTS, name)));
      else if (result) fresh.push(result);
      progress.addFile();
    }
    try {
      const isLarge = ([, { size }]: [string, FileRecord]): boolean => size > LARGE_BYTES;
      for (const each of missing.filter(isLarge)) await copy(each);
      await inParallel(
        missing.filter((each) => !isLarge(each)),
        TRANSFER_WIDTH,
        copy,
      );
    } finally {
      progress.clear();
    }
  });
  return { reused, fresh, faults, found };
}

function named(error: Error, path: string): Error {
  return error.message.includes(path) ? error : new Error(`${path}: ${error.message}`, { cause: error });
}

/** The copies of each version that pruning is not about to remove, those of a killed backup included. */
async function findCopies({ runs, versions }: Shelves): Promise<Map<string, string[]>> {
  const doomed = new Set([...(await readNotices(runs)).values()].flat());
  const copies = new Map<string, string[]>();
  for (const name of await versions.names()) {
    const version = doomed.has(name) ? undefined : parseCopyName(name)?.version;
    if (version) copies.set(version, [...(copies.get(version) ?? []), name].sort());
  }
  return copies;
}

/** A folder that is full or read-only is backed up too, without links. */
async function withLinkFolder(root: string, work: (links: string | undefined) => Promise<void>): Promise<void> {
  let hasBegun = false;
  try {
    makeOwnedFolder(join(root, UNFINISHED));
    await withDraftFolder(join(root, UNFINISHED), (links) => {
      hasBegun = true;
      return work(links);
    });
  } catch (error) {
    if (hasBegun) throw error;
    await work(undefined);
  }
}

/**
 * Resolves to undefined if the file is deleted, or to the error if it cannot be read. Without a link, the record may have
 * been replaced, and its latest version is copied then.
 */
async function copyRecord(
  { shelves: { versions }, run, signal }: Job,
  name: string,
  { path }: FileRecord,
  progress: Progress,
): Promise<Entry | Error | undefined> {
  let isRead = false;
  return await withRecord(path, name, async ({ key, version, size }, descriptor) => {
    // The copy's name has the digest, so a file that is too large to keep in memory is read twice.
    const kept: Uint8Array[] = [];
    if (size <= CHUNK_BYTES) for await (const chunk of chunksIn(descriptor, signal)) kept.push(Buffer.from(chunk));
    const read = (): Chunks => (size <= CHUNK_BYTES ? kept : chunksIn(descriptor, signal));
    const copy = `${version}-${await digestOf(read())}-${run.id}`;
    isRead = true;
    await versions.put(copy, counted(read(), progress));
    return { key, copy, size };
  }).catch((error: Error) => (!isRead && isDamage(error) ? error : Promise.reject(error)));
}

async function* counted(chunks: Chunks, progress: Progress): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    yield chunk;
    progress.addBytes(chunk.length);
  }
}
