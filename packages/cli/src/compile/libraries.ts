// The libraries that a site may never use stay out of its script, so that they are not parsed at start.
import { createRequire } from "node:module";
import { join, sep } from "node:path";
import type { Plugin } from "esbuild";
import { packageFolder } from "../own-package.ts";

/** For each library, the dyd package that imports it on demand. */
const IMPORTERS: Record<string, string> = {
  ws: "@dyd/runtime",
  "@fastify/busboy": "@dyd/runtime",
  "acme-client": "@dyd/host",
  pg: "dyd",
};
export const SQLITE_LIBRARY = "better-sqlite3";

/** The main file of each library. The SQLite driver's is passed in, since it depends on the build's target. */
export function libraryScripts(sqliteScript: string): [name: string, script: string][] {
  return [
    ...Object.keys(IMPORTERS).map((name): [string, string] => [name, scriptOf(name)]),
    [SQLITE_LIBRARY, sqliteScript],
  ];
}

function scriptOf(name: string): string {
  return createRequire(join(packageFolder(IMPORTERS[name] as string), "package.json")).resolve(name);
}

/** The file name of a library's copy in a build. */
export function libraryFile(name: string): string {
  return `${name.replace(/^.*\//, "")}.cjs`;
}

/**
 * Turns dyd's own imports of these libraries into calls of `dydLibrary`, which loads a build's copy or the installed
 * file.
 */
export function librariesPlugin(isBuilt: boolean): Plugin {
  return {
    name: "libraries",
    setup(build) {
      build.onResolve({ filter: new RegExp(`^(?:${Object.keys(IMPORTERS).join("|")})$`) }, ({ path, importer }) => {
        const isOwn = importer.startsWith(join(packageFolder(IMPORTERS[path] as string), "dist") + sep);
        return isOwn ? { path, namespace: "library" } : undefined;
      });
      // A thenable, so that each `import()` loads it. The bundle runs a module once, even if that fails for a passing
      // reason, such as too many open files.
      build.onLoad({ filter: /./, namespace: "library" }, ({ path }) => ({
        contents: `exports.then = (resolve) => {
  const library = dydLibrary(${JSON.stringify(isBuilt ? libraryFile(path) : scriptOf(path))});
  resolve({ ...library, default: library });
};`,
      }));
    },
  };
}
