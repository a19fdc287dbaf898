import type { Dialect } from "../engine.ts";
import { isSql } from "./sql.ts";

/** Spells out fragments and arrays, so that each value left is one parameter. */
export function flatten(
  strings: readonly string[],
  given: readonly unknown[],
  dialect: Dialect,
): { pieces: string[]; values: unknown[] } {
  const pieces: string[] = [];
  const values: unknown[] = [];
  let text = "";

  function addTemplate(parts: readonly string[], items: readonly unknown[]): void {
    for (const [index, part] of parts.entries()) {
      text += part;
      if (index < items.length) addValue(items[index]);
    }
  }

  function addValue(value: unknown): void {
    if (isSql(value)) addTemplate(value.strings, value.values);
    else if (Array.isArray(value)) addList(value);
    else {
      pieces.push(text);
      values.push(value);
      text = "";
    }
  }

  function addList(items: readonly unknown[]): void {
    if (items.length === 0 && dialect === "postgres") {
      // PostgreSQL has no empty list, and `not in (null)` would match nothing.
      text = text.replace(/\b(not\s+)?in\s*\(\s*$/i, (_all, not) => (not ? "<> all('{}'" : "= any('{}'"));
    }
    for (const [index, item] of items.entries()) {
      if (index > 0) text += ", ";
      // An array inside an array is a row: `values ${rows}`.
      if (Array.isArray(item)) addTemplate(["(", ")"], [item]);
      else addValue(item);
    }
  }

  addTemplate(strings, given);
  return { pieces: [...pieces, text], values };
}
