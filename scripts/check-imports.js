// Holds the packages to the import table in docs/architecture.md, and keeps the compiler out of running sites.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { parseSync } from "oxc-parser";

const MAY_IMPORT = {
  "pi-lexer": [],
  "name-encoder": [],
  html: [],
  codegen: ["pi-lexer", "name-encoder"],
  db: [],
  kv: ["db"],
  runtime: ["html", "db", "kv"],
  cli: ["pi-lexer", "name-encoder", "html", "codegen", "db", "kv", "runtime"],
  "create-dyd": [],
};
const WITHOUT_DEPENDENCIES = ["pi-lexer", "name-encoder", "html"];
/** The part of the CLI that is bundled into every site, and all that it may import. */
const SHIPPED = /^packages\/cli\/src\/(?:host\/|common\/|index\.ts|internal\.ts)/;
const SHIPPED_PACKAGES = /^@dyd\/(?:runtime|html|db|kv|codegen\/internal\/decode)/;

function importsOf(file) {
  const source = readFileSync(file, "utf8");
  const { staticImports, staticExports, dynamicImports } = parseSync(file, source).module;
  const reExports = staticExports.flatMap(({ entries }) => entries).filter(({ moduleRequest }) => moduleRequest);
  return [
    ...staticImports.map(({ moduleRequest, start }) => [moduleRequest.value, source.startsWith("import type", start)]),
    ...reExports.map(({ moduleRequest, isType }) => [moduleRequest.value, isType]),
    ...dynamicImports.map(({ moduleRequest: { start, end } }) => [source.slice(start + 1, end - 1), false]),
  ];
}

function faultOf(folder, file, specifier, typeOnly) {
  const shipped = SHIPPED.test(file) && !typeOnly;
  if (specifier.startsWith(".")) {
    const target = posix.join(posix.dirname(file), specifier);
    if (!target.startsWith(`packages/${folder}/`)) return "leaves its package";
    return shipped && !SHIPPED.test(target) ? "would put the command line into every site" : undefined;
  }
  if (/^node:https?$/.test(specifier) && folder === "runtime" && !file.includes("/http/node-")) {
    return "is the transport, which only http/node-* may know";
  }
  if (specifier.startsWith("node:")) return undefined;
  if (shipped && !SHIPPED_PACKAGES.test(specifier)) return "would put the compiler into every site";
  const sibling = /^dyd(?:\/|$)/.test(specifier) ? "cli" : /^@dyd\/([^/]+)/.exec(specifier)?.[1];
  const allowed = sibling ? MAY_IMPORT[folder].includes(sibling) : !WITHOUT_DEPENDENCIES.includes(folder);
  return allowed ? undefined : "is not in the import table";
}

for (const folder of readdirSync("packages")) {
  const sources = readdirSync(join("packages", folder, "src"), { recursive: true });
  for (const name of sources.filter((source) => source.endsWith(".ts"))) {
    const file = `packages/${folder}/src/${name.replaceAll("\\", "/")}`;
    for (const [specifier, typeOnly] of importsOf(file)) {
      const fault = faultOf(folder, file, specifier, typeOnly);
      if (!fault) continue;
      console.error(`${file}: ${specifier} ${fault}`);
      process.exitCode = 1;
    }
  }
}
