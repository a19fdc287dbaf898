const SHORT_ESCAPES: Readonly<Record<string, string>> = { _0: "_", _1: ".", _2: "-" };
const LAST_CODE_POINT = 0x10ffff;

/**
 * The inverse of `encodeFileName`. For names written by hand it also takes a leading digit without `_4`, and `$` or
 * letters outside ASCII as themselves.
 *
 * @throws An `Error` with the code `DYD_BAD_ENCODED_NAME` for an unknown escape, or a character that no identifier holds.
 * @example
 * decodeFileName("feed_1xml"); // "feed.xml"
 * decodeFileName("café_1html"); // "café.html"
 */
export function decodeFileName(identifier: string): string {
  const body = identifier.startsWith("_4") ? identifier.slice(2) : identifier;
  return body.replace(/_[012]|_3([0-9a-fA-F]{1,6})_|_.?|[^\p{ID_Continue}$]/gu, (found: string, hex?: string) => {
    const short = SHORT_ESCAPES[found];
    if (short !== undefined) return short;
    if (hex !== undefined && Number.parseInt(hex, 16) <= LAST_CODE_POINT) {
      return String.fromCodePoint(Number.parseInt(hex, 16));
    }
    const message =
      `${JSON.stringify(identifier)} is not an encoded file name because of ${JSON.stringify(found)}. ` +
      'Write "_" as _0, "." as _1, "-" as _2, and any other sign as _3, its hexadecimal code point and _ (a space is _320_).';
    throw Object.assign(new Error(message), { code: "DYD_BAD_ENCODED_NAME" });
  });
}
