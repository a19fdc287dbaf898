import { spawnSync } from "node:child_process";
import { chmodSync, chownSync, closeSync, copyFileSync, mkdtempSync, openSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TELL_OPTIONS } from "../settings/own-options.ts";
import type { StartOptions } from "../settings/settings.ts";

/** Reserved, so no account has it, and no other process can read the variables of one that runs as it. */
const NO_ONE = 65_533;
const TIMEOUT_MS = 10_000;

/**
 * The options that the site gives to `dydStart`. Its main.ts runs up to that call, without privileges and in an empty
 * folder. Undefined if it does not get there.
 */
export function askSite(executable: string, variables: NodeJS.Dict<string>): StartOptions | undefined {
  let folder: string | undefined;
  let program: number | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "dyd-install-"));
    let runnable = executable;
    if ((statSync(executable).mode & 0o005) !== 0o005) {
      runnable = join(folder, "site");
      copyFileSync(executable, runnable);
      chmodSync(runnable, 0o755);
    }
    chownSync(folder, NO_ONE, NO_ONE);
    // Run by its descriptor, since it may lie in a folder that only root can enter.
    program = openSync(runnable, "r");
    const { stdout } = spawnSync("/proc/self/fd/3", {
      cwd: folder,
      env: { PATH: process.env.PATH, ...variables, TMPDIR: folder, DYD_CACHE: folder, [TELL_OPTIONS]: "1" },
      uid: NO_ONE,
      gid: NO_ONE,
      stdio: ["ignore", "pipe", "ignore", program],
      encoding: "utf8",
      timeout: TIMEOUT_MS,
      killSignal: "SIGKILL",
    });
    const line = stdout.split("\n").find((line) => line.startsWith(TELL_OPTIONS));
    return line === undefined ? undefined : JSON.parse(line.slice(TELL_OPTIONS.length));
  } catch {
    return undefined;
  } finally {
    if (program !== undefined) closeSync(program);
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
