import { randomUUID } from "node:crypto";
import { fstatSync, readSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { FileError, fileChangedError } from "../errors.ts";
import { MAX_KEY_BYTES } from "../limits.ts";
import type { FileVersion } from "../store.ts";
import { ignoring } from "./layout.ts";
import { giveToOwner } from "./owner.ts";

/**
 * How many bytes to read to find the header: a usual size, then the maximum. JSON may take six bytes for each of a
 * key's.
 */
const HEADER_LENGTHS = [1024, 6 * MAX_KEY_BYTES + 1024];
const CHUNK_BYTES = 64 * 1024;

/** A record is a header of one line of JSON followed by the content, so that one rename replaces both. */
export interface Header {
  key: string;
  type: string;
  version: string;
  /** Where the content starts. */
  offset: number;
  size: number;
}

export interface OpenRecord {
  path: string;
  handle: FileHandle;
  header: Header;
}

function damaged(path: string): FileError {
  return new FileError("DYD_FILE_FORMAT", `${path} is not a stored file, or is damaged. Restore or remove it.`);
}

function parseLine(line: string): Partial<Header> {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

/** Undefined if the header's line does not end within `start`. */
function parseHeader(start: Buffer, path: string): Omit<Header, "size"> | undefined {
  const offset = start.indexOf("\n") + 1;
  if (offset === 0) return undefined;
  const { key, type, version } = parseLine(start.toString("utf8", 0, offset));
  if (typeof key !== "string" || typeof type !== "string" || typeof version !== "string") throw damaged(path);
  return { key, type, version, offset };
}

async function headerOf(handle: FileHandle, path: string): Promise<Header> {
  for (const length of HEADER_LENGTHS) {
    const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, 0);
    const found = parseHeader(buffer.subarray(0, bytesRead), path);
    if (found) return { ...found, size: (await handle.stat()).size - found.offset };
  }
  throw damaged(path);
}

export function readHeaderSync(descriptor: number, path: string): Header {
  for (const length of HEADER_LENGTHS) {
    const buffer = Buffer.allocUnsafe(length);
    const found = parseHeader(buffer.subarray(0, readSync(descriptor, buffer, 0, length, 0)), path);
    if (found) return { ...found, size: fstatSync(descriptor).size - found.offset };
  }
  throw damaged(path);
}

export async function openRecord(path: string): Promise<OpenRecord | undefined> {
  const handle = await open(path).catch(ignoring("ENOENT"));
  try {
    return handle && { path, handle, header: await headerOf(handle, path) };
  } catch (error) {
    await handle?.close();
    throw error;
  }
}

export async function readHeader(path: string): Promise<Header | undefined> {
  const record = await openRecord(path);
  await record?.handle.close();
  return record?.header;
}

/** Records are replaced by renaming and never changed in place, so an open handle keeps reading the same version. */
export async function* readAndClose(
  { handle, header, path }: OpenRecord,
  start: number,
  stop: number,
): AsyncGenerator<Uint8Array> {
  try {
    for (let position = start; position < stop; ) {
      const chunk = Buffer.allocUnsafeSlow(Math.min(CHUNK_BYTES, stop - position));
      const { bytesRead } = await handle.read(chunk, 0, chunk.length, header.offset + position);
      if (bytesRead === 0) throw damaged(path);
      position += bytesRead;
      yield chunk.subarray(0, bytesRead);
    }
  } finally {
    await handle.close();
  }
}

export function versionOf(path: string, { key, size, type, version }: Header): FileVersion {
  return {
    size,
    type,
    etag: `"${version}"`,
    async *read(start, stop) {
      const record = await openRecord(path);
      if (record?.header.version === version) return yield* readAndClose(record, start, stop);
      await record?.handle.close();
      throw fileChangedError(key);
    },
    async openLatest() {
      const record = await openRecord(path);
      return record && { version: versionOf(path, record.header), chunks: readAndClose(record, 0, record.header.size) };
    },
  };
}

export async function writeRecord(
  path: string,
  { key, type }: Pick<Header, "key" | "type">,
  chunks: AsyncIterable<Uint8Array>,
): Promise<void> {
  const handle = await open(path, "wx", 0o600);
  try {
    await giveToOwner(path);
    await handle.writeFile(`${JSON.stringify({ key, type, version: randomUUID() })}\n`);
    await writeAll(handle, chunks);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

async function writeAll(handle: FileHandle, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  for await (const chunk of chunks) {
    for (let done = 0; done < chunk.length; ) done += (await handle.write(chunk, done)).bytesWritten;
  }
}
