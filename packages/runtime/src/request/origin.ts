import { RequestError } from "../errors.ts";
import type { Exchange, HeaderList } from "../http/exchange.ts";
import type { Settings } from "../settings.ts";

type Sender = Pick<Exchange, "method" | "header" | "peer" | "encrypted" | "acceptSocket">;
type Trust = Settings["trustsProxy"];

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

/** The last value is the nearest proxy's own; earlier ones may come from the client. */
export function forwarded(sender: Sender, trusts: Trust, name: string): string | undefined {
  return trusts?.(sender.peer) ? sender.header(name)?.split(",").at(-1)?.trim() || undefined : undefined;
}

/** The nearest address that is not a trusted proxy. */
export function clientIp(sender: Sender, trusts: Trust): string {
  const hops = sender.header("x-forwarded-for")?.split(",") ?? [];
  let address = sender.peer;
  while (hops.length > 0 && trusts?.(address)) address = withoutPort(hops.pop() ?? "") || address;
  return address.replace(/^::ffff:(?=\d+\.)/i, "");
}

/** Some proxies, such as Azure's, write `203.0.113.7:51234` and `[2001:db8::1]:51234`. */
function withoutPort(hop: string): string {
  return hop.trim().replace(/^(?:\[(.*)\](?::\d+)?|((?:[\da-f:]*:)?\d+(?:\.\d+){3}):\d+)$/i, "$1$2");
}

/** Several `Host` headers are refused, because a proxy and the site might each use a different one. */
export function hasSeveralHosts(headers: HeaderList): boolean {
  let count = 0;
  for (let index = 0; index < headers.length; index += 2) {
    const name = headers[index] as string;
    if (name.length === 4 && name.toLowerCase() === "host") count++;
  }
  return count > 1;
}

/** Some proxies, such as Traefik, say `wss` for a WebSocket's handshake over TLS. */
export function isSecure(sender: Sender, trusts: Trust): boolean {
  const protocol = forwarded(sender, trusts, "x-forwarded-proto");
  return protocol ? /^(?:https|wss)$/i.test(protocol) : sender.encrypted;
}

function hostOf(sender: Sender, trusts: Trust): string {
  return forwarded(sender, trusts, "x-forwarded-host") ?? (sender.header("host") || "localhost");
}

export function requestUrl(sender: Sender, trusts: Trust, target: string): URL {
  const host = hostOf(sender, trusts);
  const text = `${isSecure(sender, trusts) ? "https" : "http"}://${host}${target}`;
  if (HOST.test(host) && URL.canParse(text)) return new URL(text);
  throw new RequestError(400, "DYD_BAD_REQUEST", "The Host header is not a host name.");
}

/** The methods that pass the cross-site check, and so must change nothing. */
export function isSafeMethod(method: string): boolean {
  return method === "GET" || method === "HEAD" || method === "OPTIONS";
}

/** Whether another site made a browser send this request, which writes or opens a socket. */
export function isCrossSiteWrite(sender: Sender, trusts: Trust): boolean {
  if (isSafeMethod(sender.method) && !sender.acceptSocket) return false;
  const site = sender.header("sec-fetch-site");
  if (site !== undefined) return site !== "same-origin" && site !== "none";
  const origin = sender.header("origin");
  if (origin === undefined) return false;
  if (!URL.canParse(origin)) return true;
  const { protocol, host } = new URL(origin);
  const own = `${protocol}//${hostOf(sender, trusts)}`;
  return !URL.canParse(own) || new URL(own).host !== host;
}
