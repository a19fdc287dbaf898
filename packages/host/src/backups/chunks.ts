// Backups read with blocking calls, which leave Node's few threads for files to the pages.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";

export const CHUNK_BYTES = 256 * 1024;

/** Garbage of this size is collected so late that it would add tens of megabytes. */
const spareBuffers: Buffer[] = [];

/** A chunk may be overwritten once the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Opens the file only once it is read. */
export async function* chunksOf(path: string, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const descriptor = openSync(path, "r");
  try {
    yield* chunksIn(descriptor, signal);
  } finally {
    closeSync(descriptor);
  }
}

/** Reads an open file from its start. Timers and a stop are let in after each chunk. */
export async function* chunksIn(descriptor: number, signal?: AbortSignal): AsyncGenerator<Uint8Array> {
  const { size } = fstatSync(descriptor);
  const buffer = spareBuffers.pop() ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
  try {
    for (let position = 0; position < size; await nextTurn()) {
      signal?.throwIfAborted();
      const count = readSync(descriptor, buffer, 0, CHUNK_BYTES, position);
      if (count === 0) return;
      position += count;
      yield buffer.subarray(0, count);
    }
  } finally {
    spareBuffers.push(buffer);
  }
}
