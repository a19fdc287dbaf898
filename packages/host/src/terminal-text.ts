// Stored text on its way to a terminal.
import { printable } from "@dyd/runtime/internal";

/** Controls, line and paragraph separators, the marks that reorder text, and spaces that cannot be seen. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\u00ad\u200b\u2060\ufeff]/gu;
const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Writes the unsafe characters as JSON's escapes. */
export function escapeUnsafe(text: string): string {
  return text.replace(
    UNSAFE,
    (found) => SHORT_ESCAPES[found] ?? `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A JSON string that is safe to print. */
export function quote(text: string): string {
  return escapeUnsafe(JSON.stringify(text));
}

/** Also masks secrets, as a log does. */
export function oneLine(text: string): string {
  return escapeUnsafe(printable(text));
}
