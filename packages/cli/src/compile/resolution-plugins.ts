import { builtinModules } from "node:module";
import { join, sep } from "node:path";
import { OWN_PACKAGES } from "@dyd/codegen/internal";
import type { Plugin } from "esbuild";
import { packageFolder } from "../own-package.ts";

/** Turns imports of Node's modules into `require` calls, the only way that an executable's script can reach them. */
export const builtinsPlugin: Plugin = {
  name: "builtins",
  setup(build) {
    const ownFolders = [...OWN_PACKAGES, "@dyd/host"].map((name) => join(packageFolder(name), "dist") + sep);
    const filter = new RegExp(`^(?:node:.+|${builtinModules.join("|")})$`);
    build.onResolve({ filter }, ({ path, kind, importer }) => {
      const name = path.startsWith("node:") ? path : `node:${path}`;
      if (kind === "require-call") return { path: name, external: true };
      const isOwn = kind === "import-statement" && ownFolders.some((folder) => importer.startsWith(folder));
      return { path: name, namespace: isOwn ? "builtin-names" : "builtin" };
    });
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
    // esbuild copies a module's own properties on each import, which slows the start. dyd uses only named imports, so
    // inheriting the properties is enough.
    build.onLoad({ filter: /./, namespace: "builtin-names" }, ({ path }) => ({
      contents: `module.exports = Object.create(require(${JSON.stringify(path)}));`,
    }));
  },
};

/** A site always gets the running CLI's copy of dyd, whatever is installed beside it. */
export function ownPackageAliases(): Record<string, string> {
  const aliases = OWN_PACKAGES.flatMap((name) => [
    [name, join(packageFolder(name), "dist", "index.js")],
    [`${name}/internal`, join(packageFolder(name), "dist", "internal.js")],
  ]);
  aliases.push(["@dyd/db/internal/console", join(packageFolder("@dyd/db"), "dist", "console/index.js")]);
  return Object.fromEntries(aliases);
}
