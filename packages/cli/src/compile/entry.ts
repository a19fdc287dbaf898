import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Site } from "@dyd/codegen";
import { GENERATED_HEADER } from "@dyd/codegen/internal";
import { ASSETS, ASSETS_FOLDER, PACKAGE_LOADER } from "@dyd/host/internal/command-line";
import { packageFolder } from "../own-package.ts";
import { LOADER_NAME } from "../packages/external-plugin.ts";
import { releaseOf } from "../site-version.ts";
import { libraryFile, SQLITE_LIBRARY } from "./libraries.ts";

/** How a bundle is run: as the body of a function that the CLI calls, inside an executable, or as `server.mjs`. */
export type BundleMode = { mode: "function" } | { mode: "executable" | "module"; sqliteScript: string };

/** An import of a package in the site's own code. */
export interface PackageImport {
  specifier: string;
  /** The folder of the importing file. `importer` is that file, relative to the site. */
  from: string;
  importer: string;
  required: boolean;
}

export const ENTRY_NAME = "dyd:entry";
/** Module `N` of this namespace holds only the site's Nth package import, so that a build can test each separately. */
export const CHECK_NAMESPACE = "dyd-check";

const META = `{ filename: dydFile, dirname: require("node:path").dirname(dydFile), url: require("node:url").pathToFileURL(dydFile).href }`;

const PRELUDES: Record<BundleMode["mode"], string> = {
  function: `"use strict"; const dydFile = dydHost.mainFile, dydLibrary = require;`,
  // An executable's own require loads only Node's modules, and throws an unusual error for the rest. A full require is
  // slow to create, so that is done on demand.
  executable: `"use strict"; const dydFile = process.execPath;
if (!require.resolve) {
  const own = require, full = () => own("node:module").createRequire(dydFile);
  require = Object.assign((id) => (String(id).startsWith("node:") ? own : full())(id), { main: own.main, resolve: (...args) => full().resolve(...args) });
}
const dydLibraries = {}, dydLibrary = (name) => {
  if (dydLibraries[name]) return dydLibraries[name].exports;
  const module = { exports: {} }, code = require("node:sea").getAsset(name, "utf8");
  require("node:vm").compileFunction(code, ["module", "exports", "require"], { filename: name })(module, module.exports, require);
  return (dydLibraries[name] = module).exports;
};
const dydDeferredBytes = () => require("node:buffer").Buffer.from(require("node:sea").getRawAsset("${ASSETS.deferred}"));`,
  // The deferred code is read at once, since later the folder may hold another build, or no file may be free to open.
  module: `${GENERATED_HEADER}
const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);
const dydFile = require("node:url").fileURLToPath(import.meta.url);
const dydLibrary = (name) => require("./${ASSETS_FOLDER}/" + name);
const dydDeferredFile = require("node:fs").readFileSync(require("node:path").join(dydFile, "../${ASSETS_FOLDER}/${ASSETS.deferred}"));
const dydDeferredBytes = () => dydDeferredFile;`,
};

const DEFERRED = `(filename, start, end) => require("node:vm").compileFunction(dydDeferredBytes().toString("utf8", start, end), ["dydMeta"], { filename })(dydMeta)`;

/** The code that precedes the bundle. It defines `import.meta`, since the bundled modules are not files. */
export function preludeOf({ mode }: BundleMode): string {
  return `${PRELUDES[mode]} const dydMeta = ${META}, dydDeferred = ${DEFERRED};`;
}

/** Where a build's `require` finds the loader of its carried packages. */
export function loaderPathOf({ mode }: BundleMode): string | undefined {
  const folders = { function: undefined, executable: ".", module: `./${ASSETS_FOLDER}/${ASSETS.packages}` };
  return folders[mode] && `${folders[mode]}/${PACKAGE_LOADER}`;
}

/** The bundle's entry point. It imports the site lazily: after `.env` is read, and not at all for `--help`. */
export function entryModule(site: Site, mode: BundleMode, carries: boolean, imports: number): string {
  const load = site.main ? `import("./main.ts")` : `import("./dyd.ts").then((site) => site.dydStart())`;
  const tries = Array.from({ length: imports }, (_, index) => `() => import("${CHECK_NAMESPACE}:${index}")`);
  return `import { executableHost, folderHost, launch, tryPackages } from ${JSON.stringify(join(packageFolder("@dyd/host"), "dist", "internal.js"))};
${carries && loaderPathOf(mode) ? `require(${JSON.stringify(LOADER_NAME)});` : ""}
${imports > 0 ? `tryPackages([${tries.join(", ")}]) || ` : ""}launch(${hostOf(mode)}, () => ${load}, ${JSON.stringify(releaseOf(site.root))});`;
}

function hostOf(options: BundleMode): string {
  if (options.mode === "function") return "dydHost";
  const loader = (name: string): string => `() => dydLibrary(${JSON.stringify(libraryFile(name))})`;
  const drivers = `{ sqlite: ${loader(SQLITE_LIBRARY)}, postgres: ${loader("pg")} }`;
  if (options.mode === "executable")
    return `executableHost(${drivers}, () => dydLibrary(${JSON.stringify(ASSETS.service)}))`;
  const { engines } = JSON.parse(readFileSync(join(options.sqliteScript, "..", "..", "package.json"), "utf8"));
  return `folderHost(${drivers}, dydFile, ${Number(/\d+/.exec(engines.node))})`;
}
