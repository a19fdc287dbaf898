import { exec } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { failure } from "../command-line/outcome.ts";
import type { Terminal } from "../command-line/terminal.ts";
import type { Platform } from "../packages/platform.ts";

export function cacheFolder(): string {
  const { DYD_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return resolve(DYD_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "dyd"));
}

/** The folder of a pinned `name@version`. npm fetches it once, so the user's registry and proxy apply. */
export async function fetchPackage(pinned: string, terminal: Terminal): Promise<string> {
  // --force lets npm install a package for another platform.
  const name = pinned.replace(/@.*/, "");
  return fetchOnce(pinned, pinned, {}, `${pinned} --force`, `node_modules/${name}`, terminal);
}

/**
 * Installs the optional dependencies that npm would choose on `platform`. Resolves to a folder with their node_modules.
 */
export async function fetchOptional(
  ranges: Record<string, string>,
  { name, os, cpu, libc }: Platform,
  terminal: Terminal,
): Promise<string | undefined> {
  const manifest = { optionalDependencies: ranges };
  const key = `${name}-${createHash("sha256").update(JSON.stringify(ranges)).digest("hex").slice(0, 16)}`;
  const folder = await fetchOnce(
    `binaries for ${name}`,
    key,
    manifest,
    `--os ${os} --cpu ${cpu} --libc ${libc} --include optional`,
    ".",
    terminal,
  );
  if (Object.keys(ranges).some((wanted) => existsSync(join(folder, "node_modules", wanted, "package.json"))))
    return folder;
  // npm silently skips an optional package that it cannot fetch, so an empty result must not be cached.
  rmSync(folder, { recursive: true });
  return undefined;
}

/**
 * Runs `npm install` with `args` in a new folder with `manifest` as its package.json, and caches its `subfolder` as
 * `key`.
 */
async function fetchOnce(
  what: string,
  key: string,
  manifest: object,
  args: string,
  subfolder: string,
  terminal: Terminal,
): Promise<string> {
  const cached = join(cacheFolder(), key);
  if (existsSync(cached)) return cached;
  terminal.warn(`fetching ${what} into ${cacheFolder()}…`);
  mkdirSync(cacheFolder(), { recursive: true });
  const work = mkdtempSync(join(cacheFolder(), ".fetching-"));
  try {
    writeFileSync(join(work, "package.json"), JSON.stringify(manifest));
    // Through a shell, since on Windows npm is a batch file.
    const flags = "--prefix . --ignore-scripts --no-bin-links --no-audit --no-fund --fetch-retries 0 --loglevel error";
    await promisify(exec)(`npm install ${args} ${flags}`, { cwd: work });
    renameSync(join(work, subfolder), cached);
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    const cause = (stderr || message).trim().split("\n").slice(0, 4).join("\n  ");
    // Another build may have fetched it meanwhile.
    if (!existsSync(cached))
      throw failure(
        "DYD_FETCH",
        `This build needs ${what} from npm, which is not in ${cacheFolder()} and could not be fetched. Are you online?\n  ${cause}`,
      );
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
  return cached;
}
