// Holds the source to the packages and layers in docs/architecture.md, and refuses circles. Type imports count.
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
  jobs: ["db"],
  files: [],
  runtime: ["html", "db", "kv", "jobs", "files"],
  host: ["html", "db", "kv", "jobs", "files", "runtime"],
  format: ["pi-lexer"],
  check: ["codegen", "db", "html"],
  "language-server": ["check", "format", "codegen"],
  cli: ["html", "codegen", "db", "kv", "files", "runtime", "host", "format", "check", "language-server"],
  "create-dyd": [],
};
const WITHOUT_DEPENDENCIES = ["pi-lexer", "name-encoder", "html"];
/** The part of the CLI that is bundled into every site, and all that it may import. */
const SHIPPED = /^packages\/cli\/src\/(?:index|internal)\.ts$/;
const SHIPPED_PACKAGES = /^@dyd\/(?:runtime|host)(?:\/|$)/;
/** The runtime's folders and files, from the top. One that is not listed is a feature. */
const RUNTIME_LAYERS = [
  ["index.ts", "internal.ts"],
  ["app.ts"],
  ["dispatch.ts"],
  ["context", "server-state.ts"],
  ["a feature"],
  ["request", "response"],
  ["http", "failures.ts", "log.ts", "mask-secrets.ts", "settings.ts"],
  ["api", "errors.ts", "limits.ts"],
];

function importsOf(file) {
  const source = readFileSync(file, "utf8");
  const { staticImports, staticExports, dynamicImports } = parseSync(file, source).module;
  const requests = [...staticImports, ...staticExports.flatMap(({ entries }) => entries)];
  const dynamic = dynamicImports.map(({ moduleRequest: { start, end } }) => source.slice(start, end));
  return [
    ...requests.flatMap(({ moduleRequest }) => moduleRequest?.value ?? []),
    ...dynamic.flatMap((text) => /^"(.*)"$/.exec(text)?.[1] ?? []),
  ];
}

function layerOf(file) {
  const find = (name) => RUNTIME_LAYERS.findIndex((layer) => layer.includes(name));
  const index = find(file.split("/")[3]);
  return index < 0 ? find("a feature") : index;
}

function faultOf(folder, file, specifier, target) {
  if (SHIPPED.test(file) && !SHIPPED_PACKAGES.test(specifier)) return "would put the compiler into every site";
  if (target) {
    if (!target.startsWith(`packages/${folder}/`)) return "leaves its package";
    return folder === "runtime" && layerOf(target) < layerOf(file) ? "is in a higher layer" : undefined;
  }
  if (/^node:http[s2]?$/.test(specifier) && folder === "runtime" && !file.includes("/http/node-")) {
    return "is the transport, which only http/node-* may know";
  }
  if (specifier.startsWith("node:")) return undefined;
  const sibling = /^dyd(?:\/|$)/.test(specifier) ? "cli" : /^@dyd\/([^/]+)/.exec(specifier)?.[1];
  const allowed = sibling ? MAY_IMPORT[folder].includes(sibling) : !WITHOUT_DEPENDENCIES.includes(folder);
  return allowed ? undefined : "is not in the import table";
}

function complain(text) {
  console.error(text);
  process.exitCode = 1;
}

const graph = new Map();
for (const folder of readdirSync("packages")) {
  const sources = readdirSync(join("packages", folder, "src"), { recursive: true });
  for (const name of sources.filter((source) => source.endsWith(".ts"))) {
    const file = `packages/${folder}/src/${name.replaceAll("\\", "/")}`;
    graph.set(file, new Set());
    // See cli/src/compile/deferred.ts.
    if (/^export (?:let|var) /m.test(readFileSync(file, "utf8"))) {
      complain(`${file}: a module that is compiled on first use would not see an exported variable change`);
    }
    for (const specifier of importsOf(file)) {
      const target = specifier.startsWith(".") && posix.join(posix.dirname(file), specifier);
      if (target) graph.get(file).add(target);
      const fault = faultOf(folder, file, specifier, target);
      if (fault) complain(`${file}: ${specifier} ${fault}`);
    }
  }
}

const cleared = new Set();
function findCircles(file, trail) {
  if (trail.includes(file)) return complain(`A circle: ${[...trail.slice(trail.indexOf(file)), file].join(" → ")}`);
  if (cleared.has(file)) return;
  for (const target of graph.get(file) ?? []) findCircles(target, [...trail, file]);
  cleared.add(file);
}
for (const file of graph.keys()) findCircles(file, []);
