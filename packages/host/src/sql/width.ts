// How many columns of a terminal a text takes.

const ASCII = /^[ -~]*$/;
/** Runs of ASCII, but for the digit of a keycap emoji. */
const NARROW = /[ -~]+(?!\ufe0f)/g;
/** An emoji, which may be many code points, or else one code point. */
// biome-ignore lint/complexity/useRegexLiterals: the compiler's target has no v flag
const PIECE = new RegExp(String.raw`((?=\p{Emoji})\p{RGI_Emoji})|.`, "gsv");
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;
/** The blocks that Unicode calls wide or fullwidth. */
const WIDE =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u3247\u3250-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f265}\u{20000}-\u{3fffd}]/u;

export function widthOf(text: string): number {
  if (ASCII.test(text)) return text.length;
  // A space stays for each run, so that its neighbours do not join into one emoji.
  const rest = text.replace(NARROW, " ");
  let width = text.length - rest.length;
  // matchAll would copy the expression for each value.
  for (let piece = PIECE.exec(rest); piece; piece = PIECE.exec(rest)) width += widthOfPiece(piece);
  return width;
}

/** The longest start of `text` that fits in `width` columns. */
export function startOf(text: string, width: number): string {
  if (ASCII.test(text)) return text.slice(0, width);
  let used = 0;
  for (const piece of text.matchAll(PIECE)) {
    used += widthOfPiece(piece);
    if (used > width) return text.slice(0, piece.index);
  }
  return text;
}

function widthOfPiece([piece, emoji]: RegExpMatchArray): number {
  if (emoji) return 2;
  return ZERO_WIDTH.test(piece) ? 0 : WIDE.test(piece) ? 2 : 1;
}
