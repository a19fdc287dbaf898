// Child processes cannot import TypeScript, so they run bundles of the source.
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { buildSync } from "esbuild";

const SOURCE = fileURLToPath(new URL("../../src", import.meta.url));
/** Inside the package, so that a bundle finds the package's dependencies. */
export const BUNDLES = fileURLToPath(new URL("../../node_modules/.cache/test-bundles", import.meta.url));
/** The quoted specifier by which a test's program imports the host. */
export const HOST = JSON.stringify(pathToFileURL(join(BUNDLES, "host.mjs")));
/** The module that a backup's thread runs. */
export const BACKUP_THREAD = join(BUNDLES, "backup-thread.mjs");

/** Bundles `contents`, whose imports start from `src`, with a source map beside it. Returns the bundle's path. */
export function bundle(name, contents) {
  const outfile = join(BUNDLES, name);
  const format = name.endsWith(".cjs") ? "cjs" : "esm";
  const stdin = { contents, resolveDir: SOURCE };
  buildSync({ stdin, outfile, format, bundle: true, platform: "node", packages: "external", sourcemap: "external" });
  return outfile;
}

/** Vitest's global setup. */
export function setup() {
  bundle("backup-thread.mjs", `export * from "./backups/thread/main.ts";`);
  bundle("host.mjs", `export * from "./index.ts"; export * from "./internal.ts"; export { job } from "@dyd/runtime";`);
}
