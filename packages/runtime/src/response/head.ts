import type { Exchange } from "../exchange.ts";
import type { HeaderList } from "../http/wire.ts";

/** The server frames the body, and the content type is added on its own. */
const MANAGED_HEADERS = new Set(["content-length", "content-type", "transfer-encoding"]);

/** The headers of a response that code produced. */
export function dynamicHeaders(exchange: Exchange): HeaderList {
  exchange.checkContentType();
  const headers = ["Content-Type", exchange.contentType, "X-Content-Type-Options", "nosniff"];
  if (exchange.headers?.has("x-content-type-options")) headers.length = 2;
  customHeaders(exchange, headers);
  return headers;
}

/** Appends the headers that the site set, and a `Cache-Control` if it set none. */
export function customHeaders(exchange: Exchange, list: HeaderList, cacheControl?: string): void {
  const { headers, setCookies } = exchange;
  if (headers) {
    for (const [name, value] of headers) if (!MANAGED_HEADERS.has(name)) list.push(name, value);
  }
  if (setCookies) {
    for (const cookie of setCookies.values()) list.push("Set-Cookie", cookie);
  }
  const policy = exchange.personal ? "private, no-cache" : cacheControl;
  if (policy && !headers?.has("cache-control")) list.push("Cache-Control", policy);
}

/** Makes a URL safe for a header: what is not printable ASCII is percent-encoded, and existing escapes are kept. */
export function encodeLocation(url: string): string {
  return Buffer.from(url)
    .toString()
    .replace(/[^\x21-\x7e]+|["<>\\`{}|^]|%(?![\da-f]{2})/gi, encodeURIComponent);
}
