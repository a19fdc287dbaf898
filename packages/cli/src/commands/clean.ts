import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Outcome } from "../command-line/commands.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { counted } from "../common/counted.ts";
import type { Invocation } from "../common/flags.ts";
import { findGeneratedFiles } from "../compile/generated-files.ts";
import { existingFolder } from "../compile/read-site.ts";

export function run(invocation: Invocation, terminal: Terminal): Outcome {
  const root = existingFolder(invocation);
  const files = findGeneratedFiles(root);
  for (const file of files) {
    terminal.detail(`removing ${file}`);
    rmSync(join(root, file));
  }
  terminal.print(`removed ${counted(files.length, "generated file")}`);
  return "done";
}
