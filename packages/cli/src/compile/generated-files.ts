import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isGenerated } from "@dyd/codegen/internal";

/** Whether `path` is a plain file that starts with dyd's header. No other file is ever overwritten or removed. */
export function isGeneratedFile(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isFile() === true && isGenerated(readFileSync(path, "utf8"));
}

/** What `generate` wrote under `root`, as site-relative paths, the modules of deleted pages included. */
export function findGeneratedFiles(root: string, folder = ""): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const file = folder + entry.name;
    if (entry.isDirectory())
      return /^\.(?!well-known$)|^node_modules$/.test(entry.name) ? [] : findGeneratedFiles(root, `${file}/`);
    const named = /\.html?\.ts$/i.test(file) || file === "dyd.ts" || file === "main.ts";
    return named && isGeneratedFile(join(root, file)) ? [file] : [];
  });
}
