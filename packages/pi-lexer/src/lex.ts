import { CodeScanner, type TagEnd } from "./code-scanner.ts";

/** A run of text, a `<? code ?>` tag or a `<?= output ?>` tag. */
export interface Token {
  kind: "text" | "code" | "output";
  /** The text, or what stands between the tag's delimiters, untrimmed. */
  value: string;
  /** Offset of the first character, delimiter included, in UTF-16 code units. */
  start: number;
  /** Offset past the last character, delimiter included. */
  end: number;
}

/** A tag that is not valid. `start` and `end` enclose its opening delimiter. */
export interface LexDiagnostic {
  code: "DYD_UNCLOSED_TAG" | "DYD_PHP_TAG";
  message: string;
  start: number;
  end: number;
}

/** Options of {@link lex}. */
export interface LexOptions {
  /** End each tag at its first `?>`, even inside quotes: for code that is not JavaScript. Off by default. */
  closeAtFirst?: boolean;
}

/** What {@link lex} found. The tokens tile the source, with or without diagnostics. */
export interface LexResult {
  tokens: Token[];
  diagnostics: LexDiagnostic[];
}

/**
 * Splits text into tokens, in time linear in its length. Never throws: an unclosed tag runs to the end of the source.
 *
 * @example
 * lex("Hi <?= name ?>").tokens;
 * // [{ kind: "text", value: "Hi ", start: 0, end: 3 }, { kind: "output", value: " name ", start: 3, end: 14 }]
 */
export function lex(source: string, options: LexOptions = {}): LexResult {
  const tokens: Token[] = [];
  const diagnostics: LexDiagnostic[] = [];
  const scanner = new CodeScanner(source);
  let position = 0;
  while (position < source.length) {
    const start = findTag(source, position);
    const textEnd = start < 0 ? source.length : start;
    if (textEnd > position) {
      tokens.push({ kind: "text", value: source.slice(position, textEnd), start: position, end: textEnd });
    }
    if (start < 0) break;

    const kind = source[start + 2] === "=" ? "output" : "code";
    const codeStart = start + (kind === "output" ? 3 : 2);
    const isPhp = /^php(?![\w$])/i.test(source.slice(start + 2, start + 6));
    const { close, inside }: TagEnd =
      isPhp || options.closeAtFirst ? { close: source.indexOf("?>", codeStart) } : scanner.scan(codeStart);
    if (isPhp) {
      const message = "<?php starts PHP code, which does not run here. Write <? … ?>, or &lt;?php to show it as text.";
      diagnostics.push({ code: "DYD_PHP_TAG", message, start, end: start + 5 });
    } else if (close < 0) {
      diagnostics.push({ code: "DYD_UNCLOSED_TAG", message: unclosedMessage(inside), start, end: codeStart });
    }
    position = close < 0 ? source.length : close + 2;
    tokens.push({ kind, value: source.slice(codeStart, close < 0 ? position : close), start, end: position });
  }
  return { tokens, diagnostics };
}

/** The offset of the next `<?` that opens a tag, or -1. */
export function findTag(source: string, from: number): number {
  let start = source.indexOf("<?", from);
  while (start >= 0 && /^xml[\s:-]/.test(source.slice(start + 2, start + 6))) start = source.indexOf("<?", start + 2);
  return start;
}

function unclosedMessage(inside: TagEnd["inside"]): string {
  return inside
    ? `This tag is never closed, because a ${inside} in it runs past its ?>. End the ${inside} first.`
    : "This tag is never closed. End it with ?>, or write &lt;? to show it as text.";
}
