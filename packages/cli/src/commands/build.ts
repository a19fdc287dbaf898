import { readdirSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { type Invocation, textFlag } from "@dyd/host/internal/command-line";
import type { Outcome } from "../command-line/outcome.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { siteFolder } from "../compile/read-site.ts";
import { buildSite } from "../executable/build-site.ts";
import { outputFile, outputFolder } from "../executable/output-path.ts";
import { checkedTarget, HOST } from "../executable/targets.ts";

export async function run(invocation: Invocation, terminal: Terminal): Promise<Outcome> {
  const folder = siteFolder(invocation);
  const target = checkedTarget(textFlag(invocation, "target"));
  const js = invocation.flags.js === true;
  const wanted = textFlag(invocation, "output");
  const suffix = target ? `-${target}` : "";
  const output = js
    ? outputFolder(folder, wanted, suffix)
    : outputFile(folder, wanted, suffix, (target ?? HOST).startsWith("win"));
  const build = await buildSite({ folder, output, target, js }, terminal);
  for (const line of build.carried.summary) terminal.print(line);
  terminal.print(`built ${relative(".", output) || "."} (${Math.ceil(sizeOf(output) / 1e6)} MB)`);
  return "done";
}

function sizeOf(path: string): number {
  const stats = statSync(path);
  return stats.isDirectory() ? readdirSync(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0) : stats.size;
}
