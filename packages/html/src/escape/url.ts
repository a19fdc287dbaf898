import { unsafePosition } from "../errors.ts";
import type { Context } from "../scan/context.ts";
import { ACTIVE, RASTER_TYPES } from "../scan/url.ts";

const INVALID = "about:invalid";
const UNSAFE_SCHEME = /^[\0- ]*(?:javascript|vbscript|data):/i;
const RASTER_DATA = new RegExp(`^[\\0- ]*data:(?:${RASTER_TYPES.join("|").replaceAll(".", "\\.")})[;,]`, "i");
const REFRESH_PREFIX = /^[\d\s.;,]*(?:u?r?l?\s*=\s*)?['"]?/i;
const BEFORE_CANDIDATE = /[\s,](?=(?:javascript|vbscript|data):)/i;
const NEEDS_ENCODING = /[^\w.~-]/;

function isUnsafe(url: string): boolean {
  const parsed = url.replace(/[\t\n\r]/g, "");
  return UNSAFE_SCHEME.test(parsed) && !RASTER_DATA.test(parsed);
}

/** The result needs no further escaping in HTML or CSS. */
export function encodeComponent(text: string): string {
  if (!NEEDS_ENCODING.test(text)) return text;
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\ufffd")).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function escapeUrl({ url, language }: Context, text: string): string {
  if (url === "") {
    const urls = language === "srcset" ? text.split(BEFORE_CANDIDATE) : language === "animation" ? text.split(";") : [];
    return isUnsafe(text) || urls.some(isUnsafe) ? INVALID : text;
  }
  if (url.startsWith("data:") && RASTER_TYPES.includes(url.slice("data:".length) + text.toLowerCase())) return text;
  if (url === ACTIVE || url.startsWith("data:")) {
    throw unsafePosition(
      "in a javascript: URL, or a data: URL of a type that may hold script",
      "Use an on… attribute for code, and a raster image type or an ordinary URL for data.",
    );
  }
  return encodeComponent(text);
}

/** For a value in `<meta content>` before any URL has begun: it may be the delay, the URL or both. */
export function escapeRefresh(context: Context, text: string): string {
  const prefix = REFRESH_PREFIX.exec(text)?.[0] ?? "";
  const mayRefresh = context.tail !== "" || /^\s*[\d.]/.test(prefix);
  return mayRefresh && isUnsafe(text.slice(prefix.length)) ? prefix + INVALID : text;
}
