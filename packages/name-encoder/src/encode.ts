const SHORT_ESCAPES: Readonly<Record<string, string>> = { _: "_0", ".": "_1", "-": "_2" };

/** Words that a module cannot declare. */
const RESERVED_WORDS: ReadonlySet<string> = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield`.split(/\s+/),
);

/**
 * Turns any file name into a valid JavaScript identifier. Different names give different identifiers.
 *
 * `_` becomes `_0`, `.` becomes `_1` and `-` becomes `_2`. Any other character but an ASCII letter or digit becomes
 * `_3`, its code point in hexadecimal, and `_`. `_4` goes before a result that could not stand alone: one that is
 * empty, starts with a digit or is a reserved word.
 *
 * @example
 * encodeFileName("index.html"); // "index_1html"
 * encodeFileName("my page.html"); // "my_320_page_1html"
 */
export function encodeFileName(fileName: string): string {
  // Letters outside ASCII are escaped too: which of them an identifier may hold depends on the Unicode version.
  const encoded = fileName.replace(/[^A-Za-z0-9]/gu, escapeCharacter);
  return /^(\d|$)/.test(encoded) || RESERVED_WORDS.has(encoded) ? `_4${encoded}` : encoded;
}

function escapeCharacter(character: string): string {
  return SHORT_ESCAPES[character] ?? `_3${character.codePointAt(0)?.toString(16)}_`;
}
