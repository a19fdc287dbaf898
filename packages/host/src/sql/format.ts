import type { Cell } from "@dyd/db/internal/console";

/** Turns a result into text, a piece at a time. */
export interface Format {
  add(rows: Cell[][]): string;
  end(): string;
}

/** A real keeps its point, which tells it from an integer. */
export function realText(value: number): string {
  return String(value).replace(/^-?\d+$/, "$&.0");
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
