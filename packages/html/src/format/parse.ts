import { type Literal, literal } from "../literal.ts";

export interface Verb {
  /** As typed, such as `%-8.2f`. */
  readonly source: string;
  readonly letter: string;
  readonly left: boolean;
  readonly plus: boolean;
  readonly zero: boolean;
  readonly alternate: boolean;
  readonly width: number;
  readonly precision: number | undefined;
}

export interface Format {
  /** The format as typed, for a call without arguments. */
  readonly whole: Literal;
  /** The text around the verbs: one piece more than there are verbs. */
  readonly pieces: readonly Literal[];
  readonly verbs: readonly Verb[];
}

/** Go's space flag is left out, so that `100% done` is text. */
const VERB = /%%|%([-+0#]*)([1-9]\d{0,5})?(?:\.(\d{0,6}))?([svdqxXobctfeg])/g;
const MAX_FORMATS = 1024;
const MAX_CACHED_LENGTH = 4096;
const formats = new Map<string, Format>();

export function parseFormat(source: string): Format {
  if (source.length > MAX_CACHED_LENGTH) return parse(source);
  let format = formats.get(source);
  if (!format) {
    if (formats.size >= MAX_FORMATS) formats.clear();
    format = parse(source);
    formats.set(source, format);
  }
  return format;
}

function parse(source: string): Format {
  const pieces: Literal[] = [];
  const verbs: Verb[] = [];
  let text = "";
  let position = 0;
  for (const match of source.matchAll(VERB)) {
    const [typed, flags = "", width = "0", precision, letter] = match;
    text += source.slice(position, match.index);
    position = match.index + typed.length;
    if (letter === undefined) {
      text += "%";
      continue;
    }
    pieces.push(literal(text));
    text = "";
    verbs.push({
      source: typed,
      letter,
      left: flags.includes("-"),
      plus: flags.includes("+"),
      zero: flags.includes("0") && !flags.includes("-"),
      alternate: flags.includes("#"),
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
    });
  }
  pieces.push(literal(text + source.slice(position)));
  return { whole: literal(source), pieces, verbs };
}

/** The letter of the verb that takes each argument of `format`. */
export function formatVerbs(format: string): string[] {
  return parseFormat(format).verbs.map(({ letter }) => letter);
}
