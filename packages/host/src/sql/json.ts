import type { Cell } from "@dyd/db/internal/console";
import { escapeUnsafe, quote } from "../terminal-text.ts";
import { type Format, realText } from "./format.ts";

/** An array with one object on each line. Nothing is cut or rounded. */
export class JsonRows implements Format {
  private readonly keys: string[];
  private isEmpty = true;

  constructor(names: string[]) {
    this.keys = distinct(names).map(quote);
  }

  add(rows: Cell[][]): string {
    let text = "";
    for (const row of rows) {
      const members = row.map((cell, column) => `${this.keys[column]}:${jsonOf(cell)}`);
      text += `${this.isEmpty ? "[" : ","}\n{${members.join(",")}}`;
      this.isEmpty = false;
    }
    return text;
  }

  end(): string {
    return this.isEmpty ? "[]\n" : "\n]\n";
  }
}

/** A second `id` becomes `id:2`, since a parser keeps only one value for a key. */
function distinct(names: string[]): string[] {
  const taken = new Set(names);
  return names.map((name, column) => {
    if (names.indexOf(name) === column) return name;
    let count = 2;
    while (taken.has(`${name}:${count}`)) count++;
    taken.add(`${name}:${count}`);
    return `${name}:${count}`;
  });
}

function jsonOf(cell: Cell): string {
  if (typeof cell === "string") return quote(cell);
  if (typeof cell === "number") return numberOf(realText(cell));
  if (cell === null || typeof cell !== "object") return String(cell);
  if ("numeral" in cell) return numberOf(cell.numeral);
  // In JSON, these three can stand only between tokens, and other unsafe characters only in strings.
  if ("json" in cell) return escapeUnsafe(cell.json.replace(/[\n\r\t]/g, " "));
  return `{"base64":"${Buffer.from(cell.buffer, cell.byteOffset, cell.length).toString("base64")}"}`;
}

/** JSON has no number for NaN or Infinity. */
function numberOf(numeral: string): string {
  return /^-?\d/.test(numeral) ? numeral : `"${numeral}"`;
}
