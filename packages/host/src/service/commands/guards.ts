import { spawnSync } from "node:child_process";
import { openSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { DydError } from "@dyd/runtime/internal";
import type { Invocation } from "../../command-line/flags.ts";
import { shellWord } from "../../process/shell-word.ts";
import type { Layout } from "../layout.ts";
import { unitProperties } from "../systemctl.ts";

function isAtRest(unit: string): boolean {
  return ["inactive", "failed"].includes(unitProperties(unit, "ActiveState").ActiveState);
}

/** Keeps installs out until this process ends. It does not wait for one, which would leave this program out of date. */
export function excludeInstalls({ name, lock }: Layout): void {
  const descriptor = openSync(lock, "a", 0o600);
  const { status } = spawnSync("flock", ["--nonblock", "3"], { stdio: ["ignore", "ignore", "inherit", descriptor] });
  // An install whose command was cut off goes on in a unit of its own, without the lock.
  if (status !== 0 || !isAtRest(`dyd-swap-${name}.service`))
    throw new DydError(
      "DYD_DB_BUSY",
      `An install, restore or migration of ${name} is under way. Run this again once it has ended.`,
    );
}

/** A write during an install's migrations would keep them from being undone. */
export async function waitForInstall({ name }: Layout): Promise<void> {
  while (!isAtRest(`dyd-swap-${name}.service`)) await sleep(200);
}

/** The socket counts too, since a request would start the service in the middle of the restore. */
export function refuseIfServing(name: string, { operands, flags }: Invocation): void {
  const units = [`${name}.socket`, `${name}.service`];
  if (units.every(isAtRest)) return;
  const options = Object.entries(flags).map(([flag, value]) => (value === true ? `--${flag}` : `--${flag}=${value}`));
  const lines = [
    `${name} is running, or starts at the next request. To restore, run:`,
    `  systemctl stop ${units.join(" ")}`,
    `  ${[name, "restore", ...operands, ...options].map(shellWord).join(" ")}`,
    `  systemctl start ${name}`,
    "Nothing was changed.",
  ];
  throw new DydError("DYD_RESTORE", lines.join("\n"));
}
