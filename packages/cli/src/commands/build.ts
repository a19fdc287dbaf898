import { statSync } from "node:fs";
import { relative } from "node:path";
import type { Outcome } from "../command-line/commands.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { type Invocation, textFlag } from "../common/flags.ts";
import { compileSite } from "../compile/compile-site.ts";
import { siteFolder } from "../compile/read-site.ts";
import { writeExecutable } from "../executable/executable.ts";
import { outputFile } from "../executable/output-path.ts";

export async function run(invocation: Invocation, terminal: Terminal): Promise<Outcome> {
  const folder = siteFolder(invocation);
  const output = outputFile(folder, textFlag(invocation, "output"), process.platform === "win32");
  const exclude = [relative(folder, output).replaceAll("\\", "/")];
  const compiled = await compileSite(folder, { form: "executable", exclude }, terminal);
  await writeExecutable(compiled, output, terminal);
  terminal.print(`built ${relative(".", output)} (${Math.round(statSync(output).size / 1e6)} MB)`);
  return "done";
}
