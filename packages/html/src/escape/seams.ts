import { type Context, inAttributeValue } from "../scan/context.ts";
import { isUndecided } from "../scan/url.ts";
import { escapeText } from "./html.ts";

const REST_OF_SCHEME = /^([a-z\t\n\r]*)(?::|&colon;|&#0*58(?!\d);?|&#x0*3a(?![\da-f]);?)/i;
const UNSAFE_SCHEMES = new Set(["javascript", "vbscript", "data"]);

/** Notes that a value has just been written, where the text that follows could change its meaning. */
export function markValue(context: Context): void {
  context.afterUnquotedValue = inAttributeValue(context) && context.attributeQuote === "";
  if (context.url !== "" && isUndecided(context.url)) context.schemeHasData = true;
  if (context.inner) markValue(context.inner);
}

/** Adjusts the start of trusted text to the value before it, which was written without knowing what would follow. */
export function mendSeam(context: Context, text: string): string {
  if (context.afterUnquotedValue) {
    // Otherwise `value= name=a` is one attribute, and the slash of `value=a/>` is part of the value.
    const emptyValue = context.mode === "beforeValue" ? '""' : "";
    if (/^[\t\n\f\r >]/.test(text)) return emptyValue + text;
    if (text.startsWith("/>")) return `${emptyValue} ${text}`;
  }
  if (context.schemeHasData) {
    // In `<?= scheme ?>://host`, an encoded colon leaves a harmless relative URL.
    return text.replace(REST_OF_SCHEME, (whole, letters: string) =>
      UNSAFE_SCHEMES.has(context.url + letters.replace(/\s/g, "").toLowerCase()) ? `${letters}%3A` : whole,
    );
  }
  if (!context.inner) return text;
  const mended = mendSeam(context.inner, text);
  const addedQuotes = mended !== text && mended.startsWith('""');
  return addedQuotes && inAttributeValue(context) ? escapeText('""') + mended.slice(2) : mended;
}
