import { existsSync, readFileSync } from "node:fs";
import { addressUrl, parseAddress } from "@dyd/runtime/internal";
import type { Invocation } from "../command-line/flags.ts";
import type { Layout } from "./layout.ts";
import type { Plan } from "./plan.ts";
import { serviceUnit, socketUnit } from "./unit-text.ts";

export async function makePlan(
  layout: Layout,
  { name, "env-file": envFile, ...flags }: Invocation["flags"],
): Promise<Plan> {
  const addr = String(flags.addr ?? ":6226");
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  const socket = socketUnit([addr.replace(/^:/, "")]);
  return {
    layout,
    source: process.execPath,
    files: [
      { path: layout.serviceUnit, content: serviceUnit(layout, args), mode: 0o644 },
      { path: layout.socketUnit, content: socket, mode: 0o644 },
      {
        path: layout.environment,
        content: envFile ? readFileSync(envFile === "-" ? 0 : String(envFile), "utf8") : "",
        mode: 0o600,
      },
      { path: layout.secretFlags, content: "", mode: 0o600 },
    ],
    socketChanges: !existsSync(layout.socketUnit) || readFileSync(layout.socketUnit, "utf8") !== socket,
    addr,
    isHttps: false,
    url: addressUrl(parseAddress(addr), false),
    flags,
    variables: {},
  };
}
