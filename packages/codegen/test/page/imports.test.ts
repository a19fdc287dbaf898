import { expect, test } from "vitest";
import { compile, render } from "./run-page.ts";

const value = [{ specifier: "./util.ts", typeOnly: false }];
const siblings = { x: value, URL: value, T: [{ specifier: "./types.ts", typeOnly: true }] };
const importsOf = (code) => compile(`<? ${code} ?>`, siblings).imports;

test("hoists imports from any tag", async () => {
  const source = `<?= a ?><? if (false) { import { a } from "./a.ts" // why ?><? } import b from "./b.ts" ?>-<?= b ?>`;
  expect(await render(source, { modules: { "./a.ts": { a: 1 }, "./b.ts": { __esModule: true, default: 2 } } })).toBe(
    "«1»-«2»",
  );
});

test("hoists import attributes", () => {
  expect(compile('<? import a from "./a.json" with { type: "json" } ?><?= a ?>').code).toContain(
    '\nimport a from "./a.json" with { type: "json" };\n',
  );
});

test("a sibling's export wins over a global and over Node's module", async () => {
  const options = { siblings: { URL: value, path: value }, modules: { "./util.ts": { URL: 1, path: { sep: 2 } } } };
  expect(await render("<?= URL ?><?= path.sep ?><?= util.format('%d', 3) ?>", options)).toBe("«1»«2»«3»");
});

test.each([
  "x",
  "({ x })",
  "({ [x]: 1 })",
  "a[x]",
  "{ const x = 1 } x",
  "function f() { var x } x",
  "function f(a = x) { var x }",
  "const { a = x, [x]: b } = {}",
  "const { x: a } = {}; x",
  "for (const x of []) {} x",
  "try {} catch (x) {} x",
  "switch (x) { case 1: let x }",
  "(function x() {}); x",
  "type x = 1; x",
  "class A extends x {}",
  "class A { static { var x } a = x }",
  "let a: typeof x",
  "let a: x",
])("imports x for %s", (code) => {
  expect(importsOf(code)).toEqual(["./util.ts"]);
});

test.each([
  "a.x; ({ x: 1, T() {} })",
  "x: for (;;) break x",
  "x; { var x }",
  "x(); function x() {}",
  "const [{ a: [...x] }] = []; () => x",
  "((x) => x)(1)",
  "(function x() { x })",
  "(class x { a: x = x })",
  "class A { x = 1; constructor(private T: 1, public URL = 1) { URL } }",
  "try {} catch ({ x }) { x }",
  "enum E { x, y = x }",
  "let a: (x: 1) => x is 1, b: [x: 1], c: { x: 1, [URL: string]: 1 }",
  "function f<T>(a: T): T {}",
  "let a: T; interface T {}",
  "type A = { [T in 'a']: T } | (1 extends infer T ? T : 0)",
  "new T()",
  "typeof path; fs; const os = {}; os.a",
  "let a: A.T; import.meta.x",
])("imports nothing for %s", (code) => {
  expect(importsOf(code)).toEqual([]);
});

test.each([
  ["let a: T", 'import type { T } from "./types.ts";'],
  ["class A implements T {}", 'import type { T } from "./types.ts";'],
  ["const T = 1; f<T>()", 'import type { T } from "./types.ts";'],
  ["let a: typeof x", 'import type { x } from "./util.ts";'],
  ["let a: x = new x()", 'import { x } from "./util.ts";'],
  ["let a: fs.Stats", 'import * as fs from "node:fs";'],
  ["{ const raw = 1 } raw('')", 'import { raw } from "dyd";'],
])("%s gets %s", (code, line) => {
  expect(compile(`<? ${code} ?>`, siblings).code).toContain(line);
});

test("lists every literal specifier once", () => {
  const code = 'import "a"; import type B from "b"; import(`c`); import(ctx.a); require("d"); import("a"); os.EOL; x';
  expect(importsOf(code)).toEqual(["a", "b", "c", "d", "node:os", "./util.ts"]);
});
