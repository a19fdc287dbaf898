import { inspect } from "node:util";
import type { Exchange } from "./exchange.ts";
import { clientIp } from "./request/origin.ts";
import type { Settings } from "./settings.ts";

export interface Log {
  /** Writes the request's line when its response ends. */
  request(exchange: Exchange): void;
  error(error: unknown, exchange?: Exchange): void;
}

/** Spells out control characters, so that a visitor's text cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function describeByStack(error: unknown): string {
  return typeof error === "string" ? error : inspect(error);
}

export function createLog(format: Settings["log"], describe: (error: unknown) => string = describeByStack): Log {
  return {
    request(exchange) {
      const { wire } = exchange;
      const started = performance.now();
      const ip = clientIp(exchange);
      wire.onClose(() => {
        const ms = Math.round((performance.now() - started) * 10) / 10;
        const { method, target: url, sentStatus: status } = wire;
        const time = new Date().toISOString();
        const line =
          format === "json"
            ? JSON.stringify({ time, ip, method, url, status, ms })
            : printable(`${time} ${ip || "-"} ${method} ${url} ${status || "-"} ${ms}ms`);
        process.stdout.write(`${line}\n`);
      });
    },
    error(error, exchange) {
      const { method, target: url } = exchange?.wire ?? {};
      const message = describe(error);
      // Indented, so that a line break in a message cannot pass for a new entry.
      const line =
        format === "json"
          ? JSON.stringify({ time: new Date().toISOString(), level: "error", method, url, message })
          : printable(`${exchange ? `${method} ${url}: ` : ""}${message}`).replaceAll("\n", "\n  ");
      process.stderr.write(`${line}\n`);
    },
  };
}
