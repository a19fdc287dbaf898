import { spawnSync } from "node:child_process";

/** Runs `systemctl` and returns its output. Throws with its message if it fails. */
export function systemctl(...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync("systemctl", ["--no-pager", "--no-ask-password", ...args], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`systemctl ${args.join(" ")} failed: ${error?.message ?? stderr.trim()}`);
  return stdout;
}

/** A unit's properties. One with several values has a line for each, and one with none is empty. */
export function unitProperties<Name extends string>(unit: string, ...names: Name[]): Record<Name, string> {
  const lines = systemctl("show", `--property=${names.join(",")}`, "--", unit).split("\n");
  const valuesOf = (name: string): string[] =>
    lines.filter((line) => line.startsWith(`${name}=`)).map((line) => line.slice(name.length + 1));
  return Object.fromEntries(names.map((name) => [name, valuesOf(name).join("\n")])) as Record<Name, string>;
}
