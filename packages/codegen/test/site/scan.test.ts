import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as api from "../../src/index.ts";
import { codes, empty, folder, HEADER, PAGE, scan, urls } from "./folder.ts";

const { scanSite } = api;
const pageAt = (site, path) => site.entries.find((entry) => entry.path === path);

test("the public API", () => {
  expect(Object.keys(api).sort()).toEqual(["compilePage", "scanSite"]);
});

test("a root that is no folder", () => {
  const root = folder({ "a.html": "" });
  const only = (words) => [{ code: "DYD_NOT_A_FOLDER", message: expect.stringContaining(words) }];
  expect(scanSite(join(root, "missing")).diagnostics).toMatchObject(only("missing does not exist"));
  expect(scanSite(join(root, "a.html")).diagnostics).toMatchObject(only("a.html is a file"));
});

test("a root is known by its real path", () => {
  const root = folder({ ".real/a.html": "", alias: { link: ".real" } });
  expect(scanSite(join(root, "alias"))).toMatchObject({ root: join(root, ".real"), diagnostics: [] });
});

test("nothing to serve is an error, unless main.ts is written by hand", () => {
  expect(codes(scan({ "top_.html": PAGE, "main.ts": HEADER }))).toEqual(["DYD_NOTHING_TO_SERVE"]);
  expect(scan({ "main.ts": "" })).toMatchObject({ main: "main.ts", diagnostics: [] });
});

test.each(["dyd.ts", "index.html.ts"])("%s must be dyd's", (name) => {
  expect(codes(scan({ "index.html": PAGE, [name]: "" }))).toEqual(["DYD_RESERVED_FILE_NAME"]);
  expect(codes(scan({ "index.html": PAGE, [name]: `${HEADER}export function Serve_index_1html() {}` }))).toEqual([]);
});

test("a page finds the exports beside it, and nothing is run", () => {
  const decoy = "export const title = 1; export function Serve_decoy() {}";
  const site = scan({
    "index.html": "<? const book: Book = pick(deep) ?><?= title ?>",
    "util.ts": `throw new Error("ran"); export const { title } = { title: 1 }; export interface Book {}
      export function pick(a: string): Book; export function pick(a: unknown): Book { return {} }`,
    "barrel.ts": 'export * from "./util.ts"; export { pick } from "./util.ts"; export * from "./lib_/deep.ts";',
    "lib_/deep.ts": 'export const deep = "";',
    ...Object.fromEntries(["main.ts", "a.test.ts", "a.spec.ts", "a.d.ts"].map((name) => [name, decoy])),
    "old.ts": HEADER + decoy,
  });
  expect(site.diagnostics).toEqual([]);
  expect(Object.keys(urls(site))).toEqual(["/index.html"]);
  const { code } = pageAt(site, "/index.html").compiled;
  expect(code).toContain('import { title } from "./util.ts"');
  expect(code).toContain('import { pick } from "./util.ts"');
  expect(code).toContain('import type { Book } from "./util.ts"');
  expect(code).toContain('import { deep } from "./barrel.ts"');
});

test("modules that pass on each other's exports", () => {
  const site = scan({
    "a/x.ts": 'export * from "../b/x.ts"',
    "b/x.ts": 'export * from "../a/x.ts"; export let Serve_y',
  });
  expect(Object.keys(urls(site))).toEqual(["/a/y", "/b/y"]);
});

test("a page's errors are the site's", () => {
  const site = scan({ "a.html": "<?= x ?>", "one.ts": "export let x", "two.ts": "export let x" });
  expect(site.diagnostics).toMatchObject([{ code: "DYD_AMBIGUOUS_IMPORT", file: "a.html" }]);
});

test("handlers: private, re-exported, with a leading digit, and types that only look like one", () => {
  const site = scan({
    "a_.ts": 'export * from "./lib_/b.ts"; export function Serve_404_0_1html() {} export type Serve_t = 1;',
    "lib_/b.ts": "export async function Serve_index_1html() {}",
  });
  expect(urls(site)).toEqual({ "/404_.html": [], "/index.html": ["/", "/index.html"], "/lib_/index.html": [] });
  expect(site.notFound).toBe("/404_.html");
});

test.each(["Serve_feed_xml", "Serve_", "Serve__1_1", "Serve_a_32f_b", "Serve_a_30_"])("%s names no file", (name) => {
  const { diagnostics } = scan({ "a.ts": `// é😀\nexport function ${name}() {}` });
  expect(diagnostics).toMatchObject([{ code: "DYD_BAD_HANDLER_NAME", file: "a.ts", line: 2, column: 17 }]);
});

test("a syntax error is located, except in a test", () => {
  const { diagnostics } = scan({ "a.html": "", "a.ts": '\n"é😀"; let x = ;', "a.test.ts": "let x = ;" });
  expect(diagnostics).toMatchObject([{ code: "DYD_MODULE_SYNTAX", file: "a.ts", line: 2, column: 16 }]);
});

test("migrations are decoded and in number order", () => {
  const site = scan({
    ...empty("a.html", "migrations/10_c.sql", "migrations/2_b.postgres.sql", "migrations/2_b.sql"),
    "migrations/001_a.sql": Buffer.from("\uFEFFselect 'é'", "utf16le"),
    "migrations/3_bad.sql": Buffer.from([0xe9]),
  });
  expect(site.migrations.map(({ name }) => name)).toEqual(["001_a.sql", "2_b.postgres.sql", "2_b.sql", "10_c.sql"]);
  expect(site.migrations[0].sql).toBe("select 'é'");
  expect(site.diagnostics).toMatchObject([{ code: "DYD_BAD_ENCODING", file: "migrations/3_bad.sql" }]);
});

test("the cache keeps a page until it, or what its folder exports, changes", () => {
  const root = folder({ "a.html": "<?= x ?>", "sub/b.html": PAGE, "util.ts": "export let x = 1" });
  const cache = new Map();
  const compile = () => scanSite(root, { cache }).entries.map((entry) => entry.compiled);
  const [a, b] = compile();
  writeFileSync(join(root, "util.ts"), "export let x = 2");
  expect(compile()[0]).toBe(a);
  writeFileSync(join(root, "util.ts"), "export let y = 2");
  expect(compile()[0].imports).toEqual([]);
  expect(compile()[1]).toBe(b);
  writeFileSync(join(root, "a.html"), "<?= y ?>");
  expect(compile()[0].imports).toEqual(["./util.ts"]);
  rmSync(join(root, "a.html"));
  compile();
  expect(cache.size).toBe(2);
});
