import { readFileSync, writeFileSync } from "node:fs";
import { FUSE } from "./target-binaries.ts";

export const BLOB_NAME = "NODE_SEA_BLOB";

/** The first bytes of a 64-bit, little-endian ELF file. */
const MAGIC = "7f454c460201";
const FILE_HEADER = { tableOffset: 32, tableCount: 56 };
const SEGMENT = { type: 0, flags: 4, offset: 8, address: 16, memorySize: 40 };
const SEGMENT_BYTES = 56;
const [PT_LOAD, PT_NOTE, PT_PHDR] = [1, 4, 6];
const READABLE = 4;
/** The largest page size of Linux on Arm. */
const PAGE = 0x10000;

/**
 * Writes `node` with `blob` in the note where Node looks for its program. postject takes seconds for this, since it
 * rebuilds the whole file. Here a segment is appended, which holds a longer table of segments and then the note.
 * Returns false, with nothing written, for another kind of binary.
 */
export function injectIntoElf(node: string, blob: string, executable: string): boolean {
  const binary = readFileSync(node);
  const fuse = binary.indexOf(`${FUSE}:0`);
  if (binary.toString("hex", 0, 6) !== MAGIC || fuse < 0) return false;
  binary.write(`${FUSE}:1`, fuse);

  const segments = Array.from({ length: binary.readUInt16LE(FILE_HEADER.tableCount) }, (_, index) => {
    const start = numberAt(binary, FILE_HEADER.tableOffset) + index * SEGMENT_BYTES;
    return binary.subarray(start, start + SEGMENT_BYTES);
  });
  const loaded = segments.filter((segment) => segment.readUInt32LE(SEGMENT.type) === PT_LOAD);
  // Linux before 5.18 finds the table in memory by adding its offset in the file to the first segment's base.
  const [base = 0] = loaded.map((segment) => numberAt(segment, SEGMENT.address) - numberAt(segment, SEGMENT.offset));
  const ends = loaded.map((segment) => numberAt(segment, SEGMENT.address) + numberAt(segment, SEGMENT.memorySize));
  const start = roundUp(Math.max(binary.length, Math.max(...ends) - base), PAGE);

  const describe = (type: number, offset: number, size: number, align: number): Buffer => {
    const segment = Buffer.alloc(SEGMENT_BYTES);
    segment.writeUInt32LE(type, SEGMENT.type);
    segment.writeUInt32LE(READABLE, SEGMENT.flags);
    // The offset, the virtual and physical address, the size in the file and in memory, and the alignment.
    for (const [index, value] of [offset, base + offset, base + offset, size, size, align].entries())
      segment.writeBigUInt64LE(BigInt(value), SEGMENT.offset + index * 8);
    return segment;
  };
  const note = noteOf(readFileSync(blob));
  const tableBytes = (segments.length + 2) * SEGMENT_BYTES;
  const table = Buffer.concat([
    ...segments.map((segment) =>
      segment.readUInt32LE(SEGMENT.type) === PT_PHDR ? describe(PT_PHDR, start, tableBytes, 8) : segment,
    ),
    describe(PT_LOAD, start, tableBytes + note.length, PAGE),
    describe(PT_NOTE, start + tableBytes, note.length, 4),
  ]);
  binary.writeBigUInt64LE(BigInt(start), FILE_HEADER.tableOffset);
  binary.writeUInt16LE(segments.length + 2, FILE_HEADER.tableCount);
  for (const part of [binary, Buffer.alloc(start - binary.length), table, note])
    writeFileSync(executable, part, { flag: part === binary ? "w" : "a" });
  return true;
}

/** A note is the lengths of its name and content, a type, and then those two, each padded to four bytes. */
function noteOf(content: Buffer): Buffer {
  const contentStart = 12 + roundUp(BLOB_NAME.length + 1, 4);
  const note = Buffer.alloc(contentStart + roundUp(content.length, 4));
  note.writeUInt32LE(BLOB_NAME.length + 1, 0);
  note.writeUInt32LE(content.length, 4);
  note.write(BLOB_NAME, 12);
  content.copy(note, contentStart);
  return note;
}

function numberAt(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}
