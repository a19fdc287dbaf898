import type { Verb } from "./parse.ts";

const SHORT_ESCAPES: Record<string, string> = {
  "\x07": "\\a",
  "\b": "\\b",
  "\f": "\\f",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\v": "\\v",
  "\\": "\\\\",
  '"': '\\"',
};
const UNPRINTABLE = /["\\]|[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu;
const NOT_PLAIN_ASCII = /["\\]|[^ -~]/gu;
const NOT_IN_BACKQUOTES = /[`\ufeff]|[^\t -~\u0080-\u{10ffff}]/u;

function escapeCharacter(char: string): string {
  const code = char.codePointAt(0) ?? 0;
  const [prefix, length] = code < 0x80 ? ["\\x", 2] : code <= 0xffff ? ["\\u", 4] : ["\\U", 8];
  return SHORT_ESCAPES[char] ?? prefix + code.toString(16).padStart(length, "0");
}

/** Quotes as Go's `%q` does: `+` keeps the result to ASCII, and `#` prefers backquotes. */
export function quote({ plus, alternate }: Verb, text: string): string {
  if (alternate && !NOT_IN_BACKQUOTES.test(text)) return `\`${text}\``;
  return `"${text.replace(plus ? NOT_PLAIN_ASCII : UNPRINTABLE, escapeCharacter)}"`;
}
