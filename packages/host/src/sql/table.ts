import type { Cell } from "@dyd/db/internal/console";
import { escapeUnsafe, quote } from "../terminal-text.ts";
import { countOf, type Format, realText } from "./format.ts";
import { startOf, widthOf } from "./width.ts";

/** How many columns of the terminal a value may take, beside others and alone. */
const MAX_WIDTH = { shared: 80, alone: 1000 };
const MAX_BLOB_BYTES = 24;
/** How much is measured before it is printed. A later page can widen a column, but never narrows it. */
const PAGE = { rows: 10_000, characters: 2_000_000 };
/** Text that would pass for NULL, a blob, quoted text or a shorter text. */
const MISLEADING = /^(?:$|null$|x'|")|\s$/i;

interface Shown {
  text: string;
  width: number;
  isNumber: boolean;
}

export class Table implements Format {
  private readonly maxWidth: number;
  private readonly widths: number[];
  private heading: Shown[] | undefined;
  private page: Shown[][] = [];
  private characters = 0;
  private count = 0;

  constructor(names: string[]) {
    this.maxWidth = names.length === 1 ? MAX_WIDTH.alone : MAX_WIDTH.shared;
    this.heading = names.map((name) => measure(shorten(name, this.maxWidth, escapeUnsafe), false));
    this.widths = this.heading.map(({ width }) => width);
  }

  add(rows: Cell[][]): string {
    let text = "";
    for (const row of rows) {
      this.page.push(row.map((cell, column) => this.place(cell, column)));
      for (const width of this.widths) this.characters += width + 3;
      if (this.page.length >= PAGE.rows || this.characters >= PAGE.characters) text += this.flush();
    }
    this.count += rows.length;
    return text;
  }

  end(): string {
    return `${this.flush()}(${countOf(this.count, "row")})\n`;
  }

  private place(cell: Cell, column: number): Shown {
    const shown = show(cell, this.maxWidth);
    this.widths[column] = Math.max(this.widths[column] ?? 0, shown.width);
    this.characters += Math.max(0, shown.text.length - shown.width);
    return shown;
  }

  private flush(): string {
    const rule = this.widths.map((width) => "-".repeat(width)).join("-+-");
    const top = this.heading ? `${this.line(this.heading)}${rule}\n` : "";
    const lines = this.page.map((row) => this.line(row)).join("");
    [this.heading, this.page, this.characters] = [undefined, [], 0];
    return top + lines;
  }

  private line(row: Shown[]): string {
    const cells = row.map(({ text, width, isNumber }, column) => {
      const padding = " ".repeat((this.widths[column] ?? 0) - width);
      return isNumber ? padding + text : column === row.length - 1 ? text : text + padding;
    });
    return `${cells.join(" | ")}\n`;
  }
}

function measure(text: string, isNumber: boolean): Shown {
  return { text, width: isNumber ? text.length : widthOf(text), isNumber };
}

function show(cell: Cell, maxWidth: number): Shown {
  if (cell === null) return measure("NULL", false);
  if (typeof cell === "string") return measure(shorten(cell, maxWidth, quoteIfNeeded), false);
  if (typeof cell === "number") return measure(realText(cell), true);
  if (typeof cell !== "object") return measure(String(cell), typeof cell === "bigint");
  if ("numeral" in cell) return measure(cell.numeral, true);
  if ("json" in cell) return measure(shorten(cell.json, maxWidth, escapeUnsafe), false);
  const hex = Buffer.from(cell.subarray(0, MAX_BLOB_BYTES)).toString("hex");
  return measure(cell.length > MAX_BLOB_BYTES ? `x'${hex}… (${cell.length} bytes)` : `x'${hex}'`, false);
}

/** Text without quotes is exactly what is stored, backslashes included. */
function quoteIfNeeded(text: string): string {
  return MISLEADING.test(text) || escapeUnsafe(text) !== text ? quote(text) : text;
}

function shorten(text: string, maxWidth: number, makeSafe: (text: string) => string): string {
  // Combining marks take no room, so the length needs a bound as well as the width.
  const start = text.slice(0, maxWidth * 8);
  const safe = makeSafe(start);
  if (start.length === text.length && (safe.length * 2 <= maxWidth || widthOf(safe) <= maxWidth)) return safe;
  const note = `… (${Buffer.byteLength(text)} bytes)`;
  // A slice would keep the whole value in memory for as long as its page.
  return Buffer.from(startOf(safe, maxWidth - note.length) + note).toString();
}
