import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { preset } from "../../scripts/tsup-preset.js";

const resolve = createRequire(import.meta.url).resolve;

// Inlines `file?raw` as text, the way vitest does.
const rawImports = {
  name: "raw-imports",
  setup(build) {
    build.onResolve({ filter: /\?raw$/ }, ({ path }) => ({ path, namespace: "raw" }));
    build.onLoad({ filter: /./, namespace: "raw" }, ({ path }) => ({
      contents: readFileSync(resolve(path.replace("?raw", "")), "utf8").replace(/^\uFEFF/, ""),
      loader: "text",
    }));
  },
};

export default preset(["src/index.ts", "src/internal.ts"], { esbuildPlugins: [rawImports] });
