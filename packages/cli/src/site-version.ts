import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { describeVersion, type Invocation, readRelease, UsageError, versionOf } from "@dyd/host/internal/command-line";
import { ownVersion } from "./own-package.ts";

export function releaseOf(folder: string): ReturnType<typeof readRelease> {
  return readRelease(resolve(folder), ownVersion());
}

export function siteVersion(folder: string): string {
  return describeVersion(versionOf(releaseOf(folder)));
}

/** Programs read the bare number that `dyd --version` prints, so only a terminal gets the site's line unasked. */
export function versionText({ command, operands: [path] }: Invocation, stdout: object): string {
  if (command === "go" && path === undefined) {
    const showsSite = "isTTY" in stdout && stdout.isTTY && existsSync("package.json");
    return showsSite ? `${ownVersion()}\n${siteVersion(".")}` : ownVersion();
  }
  if (!statSync(path ?? ".", { throwIfNoEntry: false })?.isDirectory())
    throw new UsageError(`${path} is not a folder.`);
  return siteVersion(path ?? ".");
}
