// A backup's list of files, and the names of the copies that it refers to.
import { createHash, type Hash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import type { Header } from "@dyd/files/internal";
import { DydError } from "@dyd/runtime/internal";
import type { Chunks } from "../chunks.ts";
import { readWhole, type Shelf } from "./shelf.ts";

const FIRST_LINE = "dyd stored files 1";
const COPY = /^([\da-f]{24})-([\da-f]{32})-[\da-f]{8}$/;
const SUFFIX = ".jsonl.gz";
const LINES_PER_TURN = 500;

export interface Entry {
  key: string;
  /** The name of the record's copy, `VERSION-DIGEST-RUN`. With the run in it, a removed name never comes back. */
  copy: string;
  /** Of the whole record, with its header. */
  size: number;
}

export function versionId({ key, version, size }: Header): string {
  return createHash("sha256").update(`${version}\n${size}\n${key}`).digest("hex").slice(0, 24);
}

export function parseCopyName(name: string): { version: string; digest: string } | undefined {
  const [, version, digest] = COPY.exec(name) ?? [];
  return version && digest ? { version, digest } : undefined;
}

export function shortDigest(hash: Hash): string {
  return hash.digest("hex").slice(0, 32);
}

export async function digestOf(chunks: Chunks): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of chunks) hash.update(chunk);
  return shortDigest(hash);
}

export function listName(backup: string): string {
  return backup + SUFFIX;
}

export function isListName(name: string): boolean {
  return name.endsWith(SUFFIX);
}

export async function writeList(lists: Shelf, name: string, entries: readonly Entry[]): Promise<void> {
  const parts = [Buffer.from(`${JSON.stringify(FIRST_LINE)}\n`)];
  for (let start = 0; start < entries.length; start += LINES_PER_TURN) {
    const lines = entries.slice(start, start + LINES_PER_TURN).map((entry) => `${JSON.stringify(entry)}\n`);
    parts.push(Buffer.from(lines.join("")));
    await nextTurn();
  }
  await lists.put(name, await promisify(gzip)(Buffer.concat(parts)));
  await lists.flush();
}

/** Undefined if there is no such list. gzip's checksum tells a damaged one. */
export async function readList(lists: Shelf, name: string): Promise<Entry[] | undefined> {
  const packed = await readWhole(lists, name);
  if (!packed) return undefined;
  try {
    const text = await promisify(gunzip)(packed);
    let start = text.indexOf("\n") + 1;
    if (JSON.parse(text.toString("utf8", 0, start)) !== FIRST_LINE) throw new Error("its format is unknown");
    const entries: Entry[] = [];
    while (start < text.length) {
      const end = text.indexOf("\n", start) + 1;
      const entry: Entry = JSON.parse(text.toString("utf8", start, end));
      if (typeof entry.key !== "string" || !COPY.test(entry.copy)) throw new Error("an entry is malformed");
      if (entries.push(entry) % LINES_PER_TURN === 0) await nextTurn();
      start = end;
    }
    return entries;
  } catch (error) {
    const message = `The list of stored files ${lists.pathOf(name)} cannot be read (${(error as Error).message}).`;
    throw new DydError("DYD_RESTORE", message);
  }
}
