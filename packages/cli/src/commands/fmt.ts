import { isUtf8 } from "node:buffer";
import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Diagnostic } from "@dyd/codegen";
import type { Outcome } from "../command-line/commands.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { counted } from "../common/counted.ts";
import { Failure } from "../common/failure.ts";
import type { Invocation } from "../common/flags.ts";
import { readSite, siteFolder } from "../compile/read-site.ts";
import { formatPage } from "../format/format-page.ts";

/** The flag `keep-original` is never typed: it stands for the Go command line's `-htmlfmt`. */
export function run(invocation: Invocation, terminal: Terminal): Outcome {
  const site = readSite(siteFolder(invocation));
  const files = site.entries.map(({ source }) => source).filter((source) => /^(?!public\/).*\.html?$/i.test(source));
  const unformatted: Diagnostic[] = [];
  for (const file of files) {
    const path = realpathSync(join(site.root, file));
    const bytes = readFileSync(path);
    const source = bytes.toString();
    const result = isUtf8(bytes) ? formatPage(source) : { reason: "it is not UTF-8" };
    if ("reason" in result) {
      terminal.report([{ severity: "notice", code: "", file, message: `Left alone, because ${result.reason}.` }]);
    } else if (result.text === source) terminal.detail(`${file} is formatted`);
    else if (invocation.flags.check)
      unformatted.push({ severity: "error", code: "DYD_UNFORMATTED", file, message: "dyd fmt would change it." });
    else {
      if (invocation.flags["keep-original"]) writeFileSync(`${path}.bak`, bytes);
      replace(path, result.text);
      terminal.print(`formatted ${file}`);
    }
  }
  if (unformatted.length > 0) throw new Failure(unformatted);
  terminal.print(`checked the formatting of ${counted(files.length, "file")}`);
  return "done";
}

/** In one step, so that a full disk cannot leave half a page. */
function replace(path: string, text: string): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, text, { mode: statSync(path).mode });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
