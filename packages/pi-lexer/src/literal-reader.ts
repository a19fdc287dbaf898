/** Whether JavaScript ends a line at this character. */
export function isLineEnd(char: string | undefined): boolean {
  return char === "\n" || char === "\r" || char === "\u2028" || char === "\u2029";
}

/** Finds the end of the literals that must close on their own line: strings and regular expressions. */
export class LiteralReader {
  readonly #source: string;
  /** By delimiter, how far a failed search ran. Searching that stretch again would take quadratic time. */
  readonly #failedUntil = new Map<string, number>();

  constructor(source: string) {
    this.#source = source;
  }

  /** The offset past the literal whose `'`, `"` or `/` is at `start`, or -1 if its line ends first. */
  endOf(start: number): number {
    const source = this.#source;
    const delimiter = source.charAt(start);
    if (start < (this.#failedUntil.get(delimiter) ?? 0)) return -1;
    const isRegExp = delimiter === "/";
    let inClass = false;
    let position = start + 1;
    for (; position < source.length; position++) {
      const char = source[position];
      if (isRegExp ? isLineEnd(char) : char === "\n" || char === "\r") break;
      if (char === delimiter && !inClass) return position + 1;
      if (char === "\\") {
        if (isRegExp && isLineEnd(source[position + 1])) break;
        position += source.startsWith("\r\n", position + 1) ? 2 : 1;
      } else if (isRegExp && (char === "[" || char === "]")) {
        inClass = char === "[";
      }
    }
    this.#failedUntil.set(delimiter, position);
    return -1;
  }
}
