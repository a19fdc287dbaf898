import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type DatabaseCopy, UNDO_VARIABLE } from "../../trial/messages.ts";
import type { Layout } from "../layout.ts";
import { unitProperties } from "../systemctl.ts";
import { placesOf } from "./places.ts";

export interface CopyRecord extends DatabaseCopy {
  /** The user of the version that made the copy, as properties of a unit. */
  account: string[];
  /** Another program that had the database open after the copy was begun, and so may have written to it. */
  sharedWith?: string | undefined;
}

export function accountOf(service: string): string[] {
  const properties = unitProperties(service, "DynamicUser", "User", "Group", "StateDirectory", "CacheDirectory");
  const more = unitProperties(service, "ReadWritePaths", "ExecPaths", "SupplementaryGroups", "UMask");
  return Object.entries({ ...properties, ...more }).flatMap(([name, value]) => (value ? [`${name}=${value}`] : []));
}

/** Undoes an attempt's migrations, and returns why not if it cannot. The paths came from the site, so its user does it. */
export function putCopyBack(layout: Layout, { database, copy, account, sharedWith }: CopyRecord): string | undefined {
  if (sharedWith) return `${sharedWith} had the database open meanwhile, and what it wrote would be lost.`;
  const { run, runner } = placesOf(layout);
  const output = join(run, "restore-output");
  rmSync(output, { force: true });
  const unit = `dyd-undo-${layout.name}.service`;
  // A runner that was killed may have left one at work.
  spawnSync("systemctl", ["stop", unit]);
  const properties = [...account, "Type=oneshot", `StandardOutput=file:${output}`, `Environment=${UNDO_VARIABLE}=1`];
  const literal = (path: string): string => path.replaceAll("$", "$$$$");
  const command = [runner, "restore", literal(copy), "--db", literal(database)];
  const options = ["--quiet", "--collect", `--unit=${unit}`, ...properties.map((each) => `--property=${each}`)];
  const { status, stderr } = spawnSync("systemd-run", [...options, "--", ...command], { encoding: "utf8" });
  if (status === 0) return undefined;
  return (existsSync(output) && readFileSync(output, "utf8").trim()) || stderr.trim();
}
