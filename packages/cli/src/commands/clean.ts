import { rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Outcome } from "../command-line/commands.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { failure } from "../common/failure.ts";
import type { Invocation } from "../common/flags.ts";
import { findGeneratedFiles } from "../compile/generated-files.ts";

export function run({ operands }: Invocation, terminal: Terminal): Outcome {
  const root = resolve(operands[0] ?? ".");
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory())
    throw failure("DYD_NOT_A_FOLDER", `${root} is not a folder.`);
  const files = findGeneratedFiles(root);
  for (const file of files) {
    terminal.detail(`removing ${file}`);
    rmSync(join(root, file));
  }
  terminal.print(`removed ${files.length} generated ${files.length === 1 ? "file" : "files"}`);
  return "done";
}
