// Takes apart a built file of dyd's own. Patterns are enough, since esbuild printed it: each import and export starts a
// line. They must not be used on anyone else's code.
import { readFileSync } from "node:fs";

export interface StaticImport {
  statement: string;
  specifier: string;
  /** Each name that it declares, with the export that this stands for if it is a named one. */
  bindings: { local: string; exported?: string }[];
}

export interface BuiltModule {
  imports: StaticImport[];
  /** The specifiers of its `import()`s. */
  dynamicImports: string[];
  exports: { local: string; exported: string }[];
  /** The code without its import and export statements. */
  body: string;
}

const IMPORT = /^import (?:([^;"]+) from )?"([^"]+)";\n/gm;
const EXPORT = /^export \{([^}]*)\};\n/gm;
export const DYNAMIC_IMPORT = /\bimport\("([^"]+)"\)/g;

export function readBuiltModule(file: string): BuiltModule {
  const text = readFileSync(file, "utf8");
  return {
    imports: [...text.matchAll(IMPORT)].map(([statement, clause = "", specifier = ""]) => ({
      statement,
      specifier,
      bindings: bindingsOf(clause),
    })),
    dynamicImports: [...new Set([...text.matchAll(DYNAMIC_IMPORT)].map(([, specifier = ""]) => specifier))],
    exports: [...text.matchAll(EXPORT)].flatMap(([, list = ""]) =>
      pairsOf(list).map(([local, exported]) => ({ local, exported })),
    ),
    body: text.replace(IMPORT, "").replace(EXPORT, ""),
  };
}

function bindingsOf(clause: string): StaticImport["bindings"] {
  const [whole = "", named = ""] = clause.split(/[{}]/);
  return [
    ...pairsOf(whole).map(([, local]) => ({ local })),
    ...pairsOf(named).map(([exported, local]) => ({ local, exported })),
  ];
}

/** Reads `a, b as c` as `[a, a], [b, c]`. */
function pairsOf(list: string): [string, string][] {
  return list.split(",").flatMap((item): [string, string][] => {
    const [first = "", second = first] = item.trim().split(" as ");
    return first ? [[first, second]] : [];
  });
}
