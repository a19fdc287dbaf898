// dyd's own modules that only an `import()` leads to stay out of a site's script, so that they are not parsed at start.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Plugin } from "esbuild";
import { packageFolder } from "../own-package.ts";
import { type BuiltModule, DYNAMIC_IMPORT, readBuiltModule, type StaticImport } from "./built-module.ts";
import { ownPackageAliases } from "./resolution-plugins.ts";

interface Deferred {
  /** By path, what the bundle holds in each module's place. */
  stubs: Map<string, string>;
  /** The modules' bodies, one after another. A stub knows the bytes at which its own lies. */
  code: string;
}

let deferred: Deferred | undefined;

/** The text from which a bundle's `dydDeferred` compiles. It is the same for every site. */
export function deferredCode(): string {
  return (deferred ??= defer()).code;
}

/**
 * Replaces each such module with a stub that has the same imports and exports. So the bundler still links the modules,
 * and each has one instance.
 */
export const deferredPlugin: Plugin = {
  name: "deferred",
  setup(build) {
    const { stubs } = (deferred ??= defer());
    const paths = [...stubs.keys()].map((path) => path.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
    build.onLoad({ filter: new RegExp(`^(?:${paths.join("|")})$`), namespace: "file" }, ({ path }) => ({
      contents: stubs.get(path) as string,
    }));
  },
};

function defer(): Deferred {
  const stubs = new Map<string, string>();
  let code = "";
  let end = 0;
  for (const [path, module] of lateModules()) {
    const start = end;
    const { body, stubWith } = split(module);
    code += body;
    end += Buffer.byteLength(body);
    // The name has no folder, which is how stack traces tell it from a file of the site's.
    stubs.set(path, stubWith(`dydDeferred(${JSON.stringify(`dyd-${basename(path)}`)}, ${start}, ${end})`));
  }
  return { stubs, code };
}

/** The modules that the packages' entries lead to, but not by static imports alone. */
function lateModules(): [string, BuiltModule][] {
  const aliases = ownPackageAliases();
  const entries = Object.keys(aliases).flatMap((name) => (name.includes("/internal/") ? [] : (aliases[name] ?? [])));
  const pending = new Set([...entries.filter(existsSync), join(packageFolder("@dyd/host"), "dist", "internal.js")]);
  const modules = new Map<string, BuiltModule>();
  const follow = (specifiersOf: (module: BuiltModule) => string[]): void => {
    for (const path of pending) {
      const module = modules.get(path) ?? readBuiltModule(path);
      modules.set(path, module);
      for (const specifier of specifiersOf(module)) {
        const target = specifier.startsWith(".") ? join(dirname(path), specifier) : aliases[specifier];
        if (target) pending.add(target);
      }
    }
  };
  const statics = ({ imports }: BuiltModule): string[] => imports.map(({ specifier }) => specifier);
  follow(statics);
  const atStart = modules.size;
  follow((module) => [...statics(module), ...module.dynamicImports]);
  return [...modules].slice(atStart);
}

/**
 * The body is a script that returns a function from the module's imports to its exports. Both are passed by value, which
 * is why dyd exports no variable that changes.
 */
function split(module: BuiltModule): { body: string; stubWith(load: string): string } {
  const { imports, dynamicImports, exports } = module;
  // The body gets Node's modules by itself, which keeps the stub small.
  const isFromNode = ({ specifier, bindings }: StaticImport): boolean =>
    specifier.startsWith("node:") && bindings.every(({ exported }) => exported);
  const required = imports.filter(isFromNode).map(({ specifier, bindings }) => {
    const names = bindings.map(({ exported, local }) => `${exported}: ${local}`);
    return `const { ${names} } = process.getBuiltinModule("${specifier}");\n`;
  });
  const linked = imports.filter((found) => !isFromNode(found));
  const handed = linked.flatMap(({ bindings }) => bindings.map(({ local }) => local));
  const parameters = [...handed, ...dynamicImports.map((_, index) => `dydImport${index}`)];
  const values = [...handed, ...dynamicImports.map((specifier) => `() => import("${specifier}")`)];
  const code = module.body
    .replace(DYNAMIC_IMPORT, (_, specifier: string) => `dydImport${dynamicImports.indexOf(specifier)}()`)
    .replace(/\bimport\.meta\b/g, "dydMeta");
  const locals = [...new Set(exports.map(({ local }) => local))].filter((local) => !handed.includes(local));
  return {
    body: `"use strict"; return (function (${parameters}) {\n${required.join("")}${code}return [${locals}];\n});\n`,
    stubWith: (load) => `${linked.map(({ statement }) => statement).join("")}
const [${locals}] = ${load}(${values});
export { ${exports.map(({ local, exported }) => `${local} as ${exported}`)} };`,
  };
}
