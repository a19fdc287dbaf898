import { expect, test } from "vitest";
import { diagnosticAt } from "../../src/diagnostic.ts";
import { compilePage, MAX_PAGE_BYTES } from "../../src/page/compile.ts";
import { compile } from "./run-page.ts";

const twice = ["./a.ts", "./b.ts"].map((specifier) => ({ specifier, typeOnly: false }));
const diagnose = (source) =>
  compilePage(source, { file: "docs/a.html", siblingExports: new Map([["twice", twice]]) }).diagnostics;

// ▸ marks where the error must point.
const cases = {
  DYD_UNCLOSED_TAG: ["a ▸<? b", "▸<?= `a ?>"],
  DYD_PHP_TAG: ["▸<?php echo 1 ?>"],
  DYD_EMPTY_OUTPUT: ["▸<?= ?>", "▸<?= /* a */ ; ?>"],
  DYD_UNCLOSED_BRACKET: ["<? if (a) ▸{ ?>b", "<? f▸(() => { ?>a<? } ?>", "<? f(▸{ ) ?>", "<?= f▸( ?>a<? ) ?>"],
  DYD_UNMATCHED_BRACKET: ["<? ▸} ?>", "<? ▸}); (function () { ?>", "<?= a▸) + (b ?>", "<? { ?><?= a ▸} ?>"],
  DYD_MISSING_BRACES: [
    "<? ▸if (a) ?>b<? ?>",
    "<? ▸if (a) ?>b<? else ?>c",
    "<? ▸if (a) ?><?= b ?>",
    "<? ▸if (a) ?> <? b() ?>",
    "<? ▸if (a) ?>",
    "<? if (a) {} ▸else ?>b",
    "<? ▸for await (const a of b) ?>c",
    "<? do {} while (a); ▸while (a) ?>b",
    "<? ▸do ?>a<? while (b) ?>",
    "<? a.map(b ▸=> ?>c<? ) ?>",
  ],
  DYD_MISPLACED_TEXT: [
    "<? switch (a) { ?> ▸b <? case 1: } ?>",
    "<? if (a) { } ?> ▸b<? else { } ?>",
    "<? const a = ?>▸b",
    "<? const a = ?><?= ▸b ?>",
    "<? f( ?>▸a<? ) ?>",
    "<? for (let a ?>▸b<? ) {} ?>",
    "<? class A { ?>▸b<? } ?>",
  ],
  DYD_SYNTAX_ERROR: [
    "é😀<? const a = 'é😀' + ▸* 2 ?>",
    "<? const a = ▸'b ?>",
    "<?= a +▸ ?>",
    "<? a +▸ ?>",
    "<?= a ▸b ?>",
    "<?= a▸; b ?>",
    "<?= ▸if (a) b ?>",
    "<? let a ?>b<? let ▸a ?>",
    "<? function f() { ▸await g() } ?>",
    "<? ▸break ?>",
    "<? ▸import a = require('a') ?>",
    "<? ▸import { a, ?><? b } from 'a' ?>",
    "<? { import a from 'a' } { import ▸a from 'b' } ?>",
  ],
  DYD_EXPORT_IN_PAGE: ["<? ▸export const a = 1 ?>", "<? ▸export default 1 ?>", "<? { ▸export * from 'a' } ?>"],
  DYD_RESERVED_NAME: ["<? const ▸ctx = 1 ?>", "<? function ▸write() {} ?>", "<? import { ▸write } from 'a' ?>"],
  DYD_AMBIGUOUS_IMPORT: ["<?= ▸twice + twice ?>"],
  DYD_WRITE_FORMAT: [
    "<? write(▸'<b>' + a) ?>",
    "<? write(▸`<b>$" + "{a}`) ?>",
    "<? write(▸...a) ?>",
    "<? ▸write`a` ?>",
    "<? const raw = String; write(▸raw(a)) ?>",
    "<? function f() { v(▸a) } const w = write, v = w ?>",
    "<? let w; w = a ? write : b; w?.(▸a) ?>",
    "<? const w = write.bind(null); w(▸a) ?>",
    "<? write.call(null, ▸a) ?>",
    "<? write.apply(null, [▸a]) ?>",
    "<? function row(w) { w(▸a) } row(write) ?>",
    "<? const row = (a, w) => w(▸a); row(1, write) ?>",
    "<? a.forEach(▸write) ?>",
  ],
};

test.each(Object.entries(cases).flatMap(([code, sources]) => sources.map((source) => [code, source])))(
  "%s: %s",
  (code, marked) => {
    const sourceLine = marked.replace("▸", "");
    const column = marked.indexOf("▸") + 1;
    expect(diagnose(`<p>\r\n${sourceLine}`)).toMatchObject([
      { severity: "error", code, file: "docs/a.html", line: 2, column, sourceLine },
    ]);
  },
);

test.each([
  ["<?= a b ?>", "Unexpected `b`. A <?= ?> tag holds one expression; statements go in <? ?>."],
  ["<?= a + ?>", "The code is unfinished here. Complete it before the ?>."],
  ["<? f(a b) ?>", "Expected `,` or `)` but found `b`."],
])("explains %s in the author's terms", (source, message) => {
  expect(diagnose(source)[0].message).toBe(message);
});

test.each([
  "write('%s', a); write(`a`); write(raw(a), b)",
  "import { raw as trust } from 'dyd'; import * as dyd from 'dyd'; write(trust(a)); write(dyd.raw(a))",
  "const w = write; w('a'); helper(ctx, write); ctx.response.write(a)",
  "function f(write) { write(a) } f(console.log)",
  "{ const ctx = 1, write = String; write(ctx) }",
])("allows %s", (code) => {
  expect(diagnose(`<? ${code} ?>`)).toEqual([]);
});

test("the size limit counts bytes", () => {
  const largest = `<? ?>${"a".repeat(MAX_PAGE_BYTES - 5)}`;
  expect(diagnose(largest)).toEqual([]);
  expect(diagnose(largest.replace("a", "é"))).toMatchObject([{ code: "DYD_PAGE_TOO_LARGE" }]);
});

const links = [
  "(",
  "{",
  "`$" + "{",
  "!",
  "a+",
  "a.",
  "a=>",
  "a?b:",
  "a<b,",
  "new ",
  "if(a)",
  "if(a);else ",
  "a:",
  "a``",
];
test.each([...links, "a as ", "keyof ", "if(a){}else ", "a?b,c:", "a<b>", "do ", "class extends "])(
  "refuses a chain of %s that would overflow the parser's stack",
  (link) => {
    const tail = link.startsWith("`") ? "}`".repeat(20_000) : "";
    expect(diagnose(`<? ${link.repeat(20_000)}a${tail} ?>`)).toHaveLength(1);
  },
);

test("says so when code is too deep", () => {
  expect(diagnose(`<?= ${"[".repeat(500)} ?>`)).toMatchObject([{ code: "DYD_NESTED_TOO_DEEPLY" }]);
  const deepAndLong = `<? ${"a?(b):c=>(".repeat(60)}[${"1,".repeat(100_000)}]${")".repeat(60)} ?>`;
  expect(diagnose(deepAndLong)).toMatchObject([{ code: "DYD_NESTED_TOO_DEEPLY" }]);
});

test.each(["a = b + 1\n", "if (a < b) c()\n", "if (a) {} else {}\n", "a(); ", "?><? a.b() ", "function f() {}\n"])(
  "does not take many statements like %j for depth",
  (statement) => {
    expect(compile(`<? ${statement.repeat(2000)} ?>`).ranges).not.toEqual([]);
  },
);

test("reports at most twenty mistakes", () => {
  expect(diagnose("<? write(a) ?>".repeat(100))).toHaveLength(20);
});

test("diagnosticAt counts every kind of line end", () => {
  expect(diagnosticAt("a", "a\rb\r\ncd\ne", 6, "X", "m")).toMatchObject({ line: 3, column: 2, sourceLine: "cd" });
});

test.each([
  ["a", ".b", 900],
  ["a", " + a", 900],
  ["if (a) {}", " else if (a) {}", 450],
])("compiles %s followed by %j, %d times", (first, link, count) => {
  expect(diagnose(`<? ${first}${link.repeat(count)} ?>`)).toEqual([]);
});
