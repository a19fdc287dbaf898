import { createHash } from "node:crypto";

/** A run of a file's bytes, whose ends are chosen by their content, so that it stays the same when it moves. */
export interface Chunk {
  start: number;
  length: number;
  hash: string;
}

/** One step in putting the new file together. `start` is an offset in the old file, or in the new one if it `isSent`. */
export interface Piece {
  isSent: boolean;
  start: number;
  length: number;
}

const MIN_CHUNK = 32 * 1024;
const MAX_CHUNK = 256 * 1024;
/** Past the minimum, one position in 16,384 ends a chunk. */
const BOUNDARY_SHIFT = 32 - 14;
const GEAR = Int32Array.from({ length: 256 }, (_, byte) => sha256(Uint8Array.of(byte)).readInt32LE());

const HASH_BYTES = 12;
const ENTRY_BYTES = 4 + HASH_BYTES;
const MAGIC = "dyd-chunks-1";
/** The index ends with its whole length in ten digits, and `MAGIC`, so that a shell can find it. */
export const FOOTER = { bytes: 10 + MAGIC.length, magic: MAGIC };

/** Cuts by a gear hash, which depends only on the last 32 bytes. */
export function chunksOf(bytes: Uint8Array): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = 0; start < bytes.length; ) {
    const end = boundaryAfter(bytes, start);
    chunks.push({
      start,
      length: end - start,
      hash: sha256(bytes.subarray(start, end)).toString("hex", 0, HASH_BYTES),
    });
    start = end;
  }
  return chunks;
}

function boundaryAfter(bytes: Uint8Array, start: number): number {
  const limit = Math.min(bytes.length, start + MAX_CHUNK);
  let gear = -1;
  for (let at = start + MIN_CHUNK; at < limit; at++) {
    gear = ((gear << 1) + (GEAR[bytes[at] as number] as number)) | 0;
    if (gear >>> BOUNDARY_SHIFT === 0) return at + 1;
  }
  return limit;
}

/**
 * What is appended to a deployed executable. Each version thus says what it is made of, to any machine that deploys
 * next, and also after a rollback.
 */
export function indexOf(chunks: Chunk[]): Buffer {
  const index = Buffer.alloc(chunks.length * ENTRY_BYTES + FOOTER.bytes);
  for (const [position, { length, hash }] of chunks.entries()) {
    index.writeUInt32LE(length, position * ENTRY_BYTES);
    index.write(hash, position * ENTRY_BYTES + 4, "hex");
  }
  index.write(String(index.length).padStart(10, "0") + MAGIC, index.length - FOOTER.bytes);
  return index;
}

/** A damaged index needs no check here: the file that it leads to fails its hash. */
export function parseIndex(index: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = 0, start = 0; at + ENTRY_BYTES <= index.length - FOOTER.bytes; at += ENTRY_BYTES) {
    const length = index.readUInt32LE(at);
    chunks.push({ start, length, hash: index.toString("hex", at + 4, at + ENTRY_BYTES) });
    start += length;
  }
  return chunks;
}

/** How to make a file of `size` bytes, which starts with the chunks `wanted`, from an old file and as little else as possible. */
export function piecesOf(wanted: Chunk[], size: number, old: Chunk[]): Piece[] {
  const byHash = new Map(old.map((chunk) => [chunk.hash, chunk]));
  const byStart = new Map(old.map((chunk) => [chunk.start, chunk]));
  const pieces: Piece[] = [];
  const add = (piece: Piece): void => {
    const last = pieces.at(-1);
    if (last?.isSent === piece.isSent && last.start + last.length === piece.start) last.length += piece.length;
    else pieces.push(piece);
  };
  let end = 0;
  for (const { start, length, hash } of wanted) {
    // Of equal chunks, the one that continues the last piece saves the server a process.
    const last = pieces.at(-1);
    const following = last && byStart.get(last.start + last.length);
    const found = following?.hash === hash ? following : byHash.get(hash);
    add({ isSent: !found, start: found?.start ?? start, length });
    end = start + length;
  }
  if (end < size) add({ isSent: true, start: end, length: size - end });
  return pieces;
}

export function sha256(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}
