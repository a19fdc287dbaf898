import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { codeOf, DydError } from "@dyd/runtime/internal";

const IN_MEMORY = 1 << 20;

/** Holds output back: a little in memory, and more in a temporary file that has no name. */
export class Spool {
  private text = "";
  private file: number | undefined;

  add(text: string): void {
    this.text += text;
    if (this.text.length < IN_MEMORY) return;
    try {
      if (this.file === undefined) {
        const path = join(tmpdir(), `dyd-sql-${randomUUID()}`);
        this.file = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.file, this.text);
      this.text = "";
    } catch (error) {
      const message = `The statement's rows cannot be kept in ${tmpdir()} (${codeOf(error)}), so it was rolled back. Set TMPDIR, or return fewer rows.`;
      throw new DydError("DYD_STATEMENT", message);
    }
  }

  *pieces(): Generator<string | Uint8Array> {
    for (let position = 0; this.file !== undefined; ) {
      const buffer = Buffer.allocUnsafe(IN_MEMORY);
      const length = readSync(this.file, buffer, 0, buffer.length, position);
      if (length === 0) break;
      position += length;
      yield buffer.subarray(0, length);
    }
    yield this.text;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
  }
}
