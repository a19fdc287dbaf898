import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Diagnostic } from "@dyd/codegen";
import type { Metafile } from "esbuild";
import { ENTRY_NAME } from "./entry.ts";

const OWN_SPECIFIER = /^dyd(?:\/|$)|^@dyd\/(?:html|runtime|db|kv)(?:\/|$)/;

/** Sorts a bundle's inputs into the site's, with its packages, and dyd's own. */
export function inputsOf({ inputs }: Metafile): { site: string[]; own: Set<string> } {
  const site = new Set<string>();
  const pending = (inputs[ENTRY_NAME]?.imports ?? []).filter(({ kind }) => kind === "dynamic-import");
  for (const { path, original = "", external } of pending) {
    if (external || site.has(path) || OWN_SPECIFIER.test(original) || path.startsWith("builtin:")) continue;
    site.add(path);
    // A pattern such as `./lang/${name}.js` lists each file that it matches.
    for (const imported of inputs[path]?.imports ?? []) pending.push(imported);
  }
  return { site: [...site], own: new Set(Object.keys(inputs).filter((path) => !site.has(path))) };
}

/** Native addons are loaded from disk by path, so no bundle can hold them. */
export function nativePackages(root: string, siteFiles: string[]): Diagnostic[] {
  const folders = new Set(siteFiles.map((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? ""));
  const compiled = [...folders].filter((folder) => folder && existsSync(join(resolve(root, folder), "binding.gyp")));
  return [...compiled, ...siteFiles.filter((file) => file.endsWith(".node"))].map((path) => ({
    severity: "error",
    code: "DYD_CANNOT_BUNDLE",
    message: `${path.replace(/^.*node_modules\//, "")} is a native addon, which cannot be built into a site. Use a JavaScript or WebAssembly package instead.`,
  }));
}

/** Leaves dyd's own files and generated code nameless, so that stack traces can drop them, and keeps only the author's text. */
export function siteSourceMap(text: string, own: Set<string>): string {
  const map = JSON.parse(text) as { sources: string[]; sourcesContent: (string | null)[] };
  map.sources = map.sources.map((url) => {
    const source = url.replace(/(?:%[\dA-F]{2})+/g, (escapes) =>
      Buffer.from(escapes.replaceAll("%", ""), "hex").toString(),
    );
    return own.has(source) || source === "dyd.ts" ? "" : source;
  });
  map.sourcesContent = map.sourcesContent.map((content, index) => {
    const source = map.sources[index];
    return source && !source.includes("node_modules/") ? content : null;
  });
  return JSON.stringify(map);
}
