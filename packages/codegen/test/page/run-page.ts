import { createRequire } from "node:module";
import { transformSync } from "esbuild";
import { expect } from "vitest";
import { compilePage } from "../../src/page/compile.ts";

const AsyncFunction = (async () => {}).constructor;

export function compile(source, siblings = {}) {
  const page = compilePage(source, { file: "docs/a.html", siblingExports: new Map(Object.entries(siblings)) });
  expect(page.diagnostics).toEqual([]);
  return page;
}

/** Runs a page against a stand-in for the runtime, which marks each value as «value». */
export async function render(source, { siblings, modules = {}, ctx = {} } = {}) {
  const { code, exportName } = compile(source, siblings);
  let text = "";
  const out = { literal: (piece) => (text += piece.text), value: (value) => (text += `«${value}»`) };
  const available = {
    "dyd/internal": {
      literal: (text) => ({ text }),
      outputOf: () => out,
      isThenable: (value) => typeof value?.then === "function",
    },
    dyd: { html: (strings) => `html:${strings[0]}`, raw: (value) => `raw:${value}` },
    ...modules,
  };
  const module = { exports: {} };
  const load = (name) => available[name] ?? createRequire(import.meta.url)(name);
  await new AsyncFunction("module", "require", transformSync(code, { loader: "ts", format: "cjs" }).code)(module, load);
  await module.exports[exportName](ctx, (format) => (text += format));
  return text;
}
