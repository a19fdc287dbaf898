import proxyAddr from "proxy-addr";
import { DydError } from "./errors.ts";
import type { TlsOptions } from "./http/node-server.ts";
import { DEFAULT_BODY_LIMIT } from "./limits.ts";

/** Each option means what the command-line flag of the same name does. */
export interface AppOptions {
  /** A SQLite file, `":memory:"` or a `postgres://` URL. The default, `dyd.db`, is created on first use. */
  db?: string;
  /** Where `files` are kept: a folder, by default `dyd.files`, or `s3://bucket/prefix`. */
  files?: string;
  /** On SQLite, `"normal"` survives a crash of the process, and `"full"` a loss of power too. */
  durability?: "normal" | "full";
  /** The largest request body, in bytes or as text such as `"10mb"`, the default. */
  bodyLimit?: number | string;
  /** `"loopback"`, or the addresses and ranges of the proxies whose `X-Forwarded-*` headers count. */
  trustProxy?: string | readonly string[];
  /** Paths that, with everything below them, accept writes from other sites. */
  allowCrossOrigin?: string | readonly string[];
  /** Serve HTTPS with this certificate chain and key, as PEM. */
  tls?: TlsOptions;
  /** Whether to offer Brotli and gzip. On by default. */
  compress?: boolean;
  /** With `false`, jobs are enqueued here and run elsewhere. */
  jobs?: boolean;
  /** The session cookie's name, by default `dyd_session`. Sites on one host name need one each, whatever their ports. */
  sessionCookie?: string;
  /** The request log on standard output, off by default. Errors always go to standard error. */
  log?: "text" | "json" | "off";
}

/** `AppOptions`, checked and with defaults. */
export interface Settings {
  db: string;
  files: string;
  durability: "normal" | "full";
  bodyLimit: number;
  trustsProxy: ((address: string) => boolean) | undefined;
  allowCrossOrigin: readonly string[];
  tls: TlsOptions | undefined;
  compress: boolean;
  jobs: boolean;
  sessionCookie: string;
  log: "text" | "json" | "off";
}

export function resolveSettings(options: AppOptions): Settings {
  const allowCrossOrigin = listOf(options.allowCrossOrigin);
  const notPath = allowCrossOrigin.find((path) => !/^\/[^*?]*$/.test(path));
  if (notPath)
    throw badSetting("--allow-cross-origin", notPath, "paths such as /hooks, each covering what lies below it");
  const trustProxy = listOf(options.trustProxy);
  return {
    db: options.db ?? "dyd.db",
    files: options.files ?? "dyd.files",
    durability: oneOf("--durability", options.durability ?? "normal", ["normal", "full"]),
    bodyLimit: bytesOf(options.bodyLimit ?? DEFAULT_BODY_LIMIT),
    trustsProxy: compileProxyTrust(trustProxy.filter((range) => range !== "off")),
    allowCrossOrigin: allowCrossOrigin.map((path) => path.normalize()),
    tls: options.tls,
    compress: options.compress ?? true,
    jobs: options.jobs ?? true,
    sessionCookie: cookieName(options.sessionCookie ?? "dyd_session"),
    log: oneOf("--log", options.log ?? "off", ["text", "json", "off"]),
  };
}

export function badSetting(name: string, value: unknown, expected: string): DydError {
  return new DydError("DYD_BAD_SETTING", `${name} cannot be ${JSON.stringify(value)}. It takes ${expected}.`);
}

function oneOf<Choice extends string>(name: string, value: Choice, choices: Choice[]): Choice {
  if (choices.includes(value)) return value;
  throw badSetting(name, value, `one of ${choices.join(", ")}`);
}

function cookieName(name: string): string {
  if (typeof name === "string" && /^[\w.-]{1,100}$/.test(name)) return name;
  throw badSetting("--session-cookie", name, "up to 100 ASCII letters, digits and _.-, such as shop_session");
}

export function listOf(value: string | readonly string[] = []): string[] {
  const items = [value].flat().flatMap((text) => String(text).split(","));
  return items.map((item) => item.trim()).filter((item) => item !== "");
}

export function bytesOf(size: number | string, name = "--body-limit"): number {
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmg]?)b?$/.exec(String(size).toLowerCase()) ?? [];
  const bytes = Math.floor(Number(amount) * 1024 ** ["", "k", "m", "g"].indexOf(unit));
  if (bytes <= 2 * 1024 ** 3) return bytes;
  throw badSetting(name, size, "a size such as 512kb or 10mb, up to 2gb");
}

/** Compiles `loopback`, addresses and ranges into a test of a peer's address. */
function compileProxyTrust(ranges: readonly string[]): ((address: string) => boolean) | undefined {
  if (ranges.length === 0) return undefined;
  try {
    const trusts = proxyAddr.compile([...ranges]);
    // A peer on a Unix socket has no address, and is on this machine.
    return (address) => trusts(address || "127.0.0.1", 0);
  } catch (cause) {
    const message = `--trust-proxy takes loopback, addresses, or ranges such as 10.0.0.0/8 (${(cause as Error).message}).`;
    throw new DydError("DYD_BAD_SETTING", message, { cause });
  }
}
