import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { transformSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { compilePage, GENERATED_HEADER } from "../../src/page/compile.ts";
import { compile } from "./run-page.ts";

const siblings = { title: [{ specifier: "./util.ts", typeOnly: false }] };
const page = `<? import { rows } from "./util.ts" ?><h1>é😀<?= title ?></h1>
<? for (const row of rows) { ?>
  <p><?= row.length + 1 ?><? write("%d", row.length); ctx.include("a_.html") ?>
<? } ?><?= raw("<hr>") ?>`;

function positionOf(text, offset) {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: lines.at(-1).length };
}

test("the module's text", () => {
  const { code, exportName } = compile(page, siblings);
  expect(exportName).toBe("Serve_a_1html");
  expect(code.split("\n")[0]).toBe(GENERATED_HEADER);
  expect(code).toMatchSnapshot();
});

test.each(["\n", "\r\n", "\r"])("ranges and the map lead back to the page, with line end %j", (lineEnd) => {
  const source = `${page}<? f(1,\n 2) ?>`.replaceAll("\n", lineEnd);
  const { code, map, ranges } = compile(source, siblings);
  const trace = new TraceMap(map);
  const originOf = (offset) => originalPositionFor(trace, positionOf(code, offset));
  expect(trace).toMatchObject({ sources: ["a.html"], sourcesContent: [source] });
  expect(ranges).toHaveLength(9);
  for (const { source: from, generated, length } of ranges) {
    expect(code.slice(generated, generated + length)).toBe(source.slice(from, from + length));
    for (let index = 0; index < length; index++) {
      if (source[from + index] !== "\n")
        expect(originOf(generated + index)).toMatchObject(positionOf(source, from + index));
    }
  }
  expect(originOf(code.indexOf("value($value"))).toMatchObject(positionOf(source, source.indexOf("title")));
  expect(originOf(code.indexOf("value(row"))).toMatchObject(positionOf(source, source.indexOf("row.length")));
});

test("modules pass strict tsc", () => {
  const folder = mkdtempSync(join(tmpdir(), "dyd-page-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const strict = { strict: true, noUnusedLocals: true, noUnusedParameters: true, noImplicitReturns: true };
  const module = { module: "preserve", target: "es2023", verbatimModuleSyntax: true, allowImportingTsExtensions: true };
  const files = {
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...strict, ...module, noEmit: true, types: [] } }),
    "util.ts": 'export const title = "a", rows = ["b"];',
    "dyd.d.ts": `declare module "dyd" { export function raw(text: string): object }
      declare module "dyd/internal" {
        export interface Context { include(path: string): Promise<void> }
        export type Write = (format: string, ...values: unknown[]) => void;
        export function literal(text: string): object;
        export function outputOf(ctx: Context): { literal(text: object): void; value(value: unknown): void };
        export function isThenable(value: unknown): value is PromiseLike<unknown>;
      }`,
    "a.ts": compile(page, siblings).code,
    "b.ts": compile("<? ?>").code,
    "c.ts": compile("a<? if (Math.random()) return 1 ?>").code,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const tsc = fileURLToPath(new URL("../../../../node_modules/typescript/bin/tsc", import.meta.url));
  expect(spawnSync(process.execPath, [tsc, "-p", folder], { encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
  });
}, 60_000);

test("a random page gives either an error in the page or a valid module", () => {
  const pieces =
    `?><?|?> <?|?>t<?|?><?= a ?><?|{|}|(|)|[a]|a|;|,|:|=|+|=>|if (a)|else|do|while (a)|switch (a) {|case 1:|{}
    |return|await|async|function f()|class A|import "m"|ctx.include()|// c\n|\n|let b|/a/|\`t\`|type|!`.split("|");
  let seed = 1;
  const random = (limit) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  let valid = 0;
  for (let round = 0; round < 6000; round++) {
    const source = `<? ${Array.from({ length: 1 + random(6) }, () => pieces[random(pieces.length)]).join(" ")} ?>`;
    const { code, diagnostics } = compilePage(source, { file: "a.html" });
    for (const { message } of diagnostics) expect(message, source).not.toMatch(/ ``\.|EOF|\$out/);
    if (diagnostics.length > 0) continue;
    valid++;
    expect(() => transformSync(code, { loader: "ts" }), source).not.toThrow();
  }
  expect(valid).toBeGreaterThan(300);
}, 60_000);
