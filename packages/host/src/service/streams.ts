// A stream is an address as a socket unit has it: 443, 127.0.0.1:6226, [::1]:6226 or /run/site.sock.
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { statSync } from "node:fs";
import { connect, createServer } from "node:net";
import { addressUrl, codeOf, parseAddress } from "@dyd/runtime/internal";
import { UsageError } from "../command-line/flags.ts";

const MAX_PATH_BYTES = 107;
const EVERY_HOST = [undefined, "::", "0.0.0.0"];

export async function streamOf(addr: string): Promise<string> {
  const address = parseAddress(addr);
  if ("path" in address) {
    const { path } = address;
    if (/^\/\P{Cc}*[^\p{Cc}\s\\/]$/u.test(path) && Buffer.byteLength(path) <= MAX_PATH_BYTES) return path;
    throw new UsageError(
      `A service's Unix socket needs an absolute path on one line, of up to ${MAX_PATH_BYTES} bytes, such as unix:/run/site/http.sock.`,
    );
  }
  if (address.port === 0) throw new UsageError("A service needs a fixed port, and port 0 picks another at each start.");
  if (!address.host) return String(address.port);
  // systemd takes no host names.
  const found = await lookup(address.host).catch(() => {
    throw new UsageError(`The host of ${addr} is not known on this machine.`);
  });
  return `${found.family === 6 ? `[${found.address}]` : found.address}:${address.port}`;
}

/** The stream as `--addr` is written. */
export function addrOf(stream: string): string {
  if (stream.startsWith("/")) return `unix:${stream}`;
  return stream.includes(":") ? stream : `:${stream}`;
}

export function portOf(addr: string): number | undefined {
  const address = parseAddress(addr);
  return "port" in address ? address.port : undefined;
}

/** Whether the two cannot both be listened on. */
export function overlap(stream: string, other: string): boolean {
  if (![stream, other].every((each) => /^(?:[\d.]+:|\[[\da-f:.]+\]:)?\d+$/i.test(each))) return stream === other;
  const [one, two] = [stream, other].map(parseAddress) as { host?: string; port: number }[];
  return (
    one?.port === two?.port && (one?.host === two?.host || [one, two].some((each) => EVERY_HOST.includes(each?.host)))
  );
}

export function urlOf(addr: string, isHttps: boolean, domain: string | undefined): string {
  const address = parseAddress(addr);
  if ("path" in address) return domain ? `https://${domain}` : addr;
  const shown = domain ?? (EVERY_HOST.includes(address.host) ? "localhost" : (address.host as string));
  return addressUrl({ host: shown, port: address.port }, isHttps).replace(isHttps ? /:443$/ : /:80$/, "");
}

export function describeStream(stream: string): string {
  return /^\d+$/.test(stream) ? `Port ${stream}` : `The address ${addrOf(stream)}`;
}

/** Throws if a program listens there, or if none could. */
export async function checkStreamIsFree(stream: string): Promise<void> {
  const address = parseAddress(addrOf(stream));
  const taken = new Error(
    `${describeStream(stream)} is taken by another program. Stop that, or choose another address.`,
  );
  if ("path" in address) {
    if (statSync(stream, { throwIfNoEntry: false })?.isSocket() === false)
      throw new Error(`${stream} is there already, and is not a socket.`);
    const client = connect(stream);
    const answers = await once(client, "connect").then(Boolean, () => false);
    client.destroy();
    if (answers) throw taken;
    return;
  }
  const server = createServer((client) => client.destroy()).listen(address);
  await once(server, "listening").catch((error: Error) => {
    throw codeOf(error) === "EADDRINUSE"
      ? taken
      : new Error(`This machine cannot listen on ${addrOf(stream)}: ${error.message}`);
  });
  await once(server.close(), "close");
}
