import { literal } from "./literal.ts";
import { type Raw, RawText } from "./markup.ts";
import { toText } from "./values.ts";

/**
 * Marks text as trusted, so that it is written as it is wherever it stands. Never pass it what a visitor can influence.
 *
 * @example
 * String(html`<p>${raw("<br>")}</p>`); // "<p><br></p>"
 */
export function raw(text: string): Raw {
  return new RawText(literal(toText(text)));
}
