// Backups read with blocking calls, which leave Node's few threads for files to the pages.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";

export const CHUNK_BYTES = 256 * 1024;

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
  for (let position = 0; position < size; await nextTurn()) {
    signal?.throwIfAborted();
    const chunk = Buffer.allocUnsafeSlow(Math.min(CHUNK_BYTES, size - position));
    const count = readSync(descriptor, chunk, 0, chunk.length, position);
    if (count === 0) return;
    position += count;
    yield chunk.subarray(0, count);
  }
}
