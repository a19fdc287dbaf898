import { builtinModules } from "node:module";
import { dirname } from "node:path";
import type { Plugin } from "esbuild";
import { ownFile } from "../own-package.ts";

/** Turns imports of Node's modules into `require` calls, the only way that an executable's script can reach them. */
export const builtinsPlugin: Plugin = {
  name: "builtins",
  setup(build) {
    const filter = new RegExp(`^(?:node:.+|${builtinModules.join("|")})$`);
    build.onResolve({ filter }, ({ path, kind }) => {
      const name = path.startsWith("node:") ? path : `node:${path}`;
      return kind === "require-call" ? { path: name, external: true } : { path: name, namespace: "builtin" };
    });
    build.onLoad({ filter: /./, namespace: "builtin" }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
  },
};

/** A site always gets the running CLI's copy of dyd, whatever is installed beside it. */
export const ownPackagesPlugin: Plugin = {
  name: "own-packages",
  setup(build) {
    const entries = { dyd: ownFile("index.js"), "dyd/internal": ownFile("internal.js") };
    build.onResolve({ filter: /^dyd(?:\/internal)?$/ }, ({ path }) => ({
      path: entries[path as keyof typeof entries],
    }));
    build.onResolve({ filter: /^@dyd\/(?:html|runtime|db|kv)(?:\/internal)?$/ }, ({ path, kind, pluginData }) => {
      if (pluginData === "own") return undefined;
      return build.resolve(path, { kind, resolveDir: dirname(entries.dyd), pluginData: "own" });
    });
  },
};
