import { spawnSync } from "node:child_process";
import { available } from "./available.ts";

export const canMount = available("unshare, to mount small disks", spawnSync("unshare", ["-rm", "true"]).status === 0);

/** A command that runs after the shell commands in `mounts`, which no other process sees. */
export function withMounts(mounts, [program, args]) {
  return ["unshare", ["-rm", "sh", "-ec", `${mounts}; exec "$@"`, "sh", program, ...args]];
}
