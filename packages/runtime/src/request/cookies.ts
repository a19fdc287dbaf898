import { parse, serialize } from "cookie";
import { DydError } from "../errors.ts";
import type { Exchange } from "../exchange.ts";
import { isSecure } from "./origin.ts";

/** The defaults are `Path=/`, `HttpOnly`, `SameSite=Lax`, and `Secure` on HTTPS. */
export interface CookieOptions {
  path?: string;
  domain?: string;
  /** Lifetime in seconds. Without it or `expires`, the cookie ends with the browser's session. */
  maxAge?: number;
  expires?: Date;
  httpOnly?: boolean;
  secure?: boolean;
  sameSite?: "lax" | "strict" | "none";
  partitioned?: boolean;
}

/**
 * The request's cookies, and those to send back.
 *
 * @example ctx.cookies.set("theme", "dark", { maxAge: 365 * 86_400 })
 */
export interface Cookies {
  /** The value that the client sent, or the one set since. */
  get(name: string): string | undefined;
  set(name: string, value: string, options?: CookieOptions): void;
  /** `path` and `domain` must be those that the cookie was set with. */
  delete(name: string, options?: CookieOptions): void;
}

/** Browsers silently ignore a cookie whose name and value are longer. */
const MAX_COOKIE_BYTES = 4096;

export function openCookies(exchange: Exchange): Cookies {
  const values = parse(exchange.wire.header("cookie") ?? "");
  const send = (name: string, value: string, options: CookieOptions = {}): void => {
    exchange.checkHeadUnsent();
    const { path = "/", httpOnly = true, sameSite = "lax", secure = isSecure(exchange) } = options;
    const header = serialize(name, value, { ...options, path, httpOnly, sameSite, secure });
    if (header.indexOf(";") > MAX_COOKIE_BYTES) {
      const message = `The cookie ${name} is longer than the ${MAX_COOKIE_BYTES} bytes that browsers keep. Use ctx.session().`;
      throw new DydError("DYD_COOKIE_TOO_LARGE", message);
    }
    exchange.setCookies ??= new Map();
    exchange.setCookies.set(`${name};${options.domain ?? ""};${path}`, header);
  };
  return {
    get: (name) => values[name],
    set(name, value, options) {
      send(name, value, options);
      values[name] = String(value);
    },
    delete(name, options) {
      send(name, "", { ...options, maxAge: 0, expires: new Date(0) });
      values[name] = undefined;
    },
  };
}
