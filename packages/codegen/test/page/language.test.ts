import { expect, test } from "vitest";
import { hasTag } from "../../src/page/compile.ts";
import { compile, render } from "./run-page.ts";

test.each([
  ['<? const s = "a?>b" ?><?= s ?>', "«a?>b»"],
  ["<?= 1 // it's one ?>!", "«1»!"],
  ["<?= /* one */ 1; // it's one ?>!", "«1»!"],
  ["<?= 1, 2 ?>", "«2»"],
  ["<?= { toString: () => 'o' } ?>", "«o»"],
  ["`$" + "{x}` %d \\n\r\n\u2028\0<? ?>\r\n", "`$" + "{x}` %d \\n\r\n\u2028\0\r\n"],
  ["\uFEFFa<? ?>", "a"],
  ['<?xml version="1.0"?><?= 1 ?>', '<?xml version="1.0"?>«1»'],
  ["<? for (const n of [1, 2]) { ?><li><?= n ?><? } ?>", "<li>«1»<li>«2»"],
  ["<? [1, 2].forEach((n) => { ?>-<?= n ?><? }) ?>", "-«1»-«2»"],
  ["a<? if (true) return ?>b", "a"],
  ["<? let n = 0; do { ?>x<? } ?> <? while (++n < 2) ?>y", "xxy"],
  ["<? let n = 0; do n++; while (n < 2) ?><?= n ?>", "«2»"],
  ["<? const html = 1, raw = 2 ?><?= html + raw ?>", "«3»"],
  ["<?= html`a` ?><?= raw('b') ?>", "«html:a»«raw:b»"],
  [
    "<? const $out = 1, $1value = 2, $text1 = 3, \\u0024dyd = 4 ?>a<?= Math.max($out, $1value, $text1, $dyd) ?>",
    "a«4»",
  ],
  ["<? interface A { n: number } const a = <A>{ n: 1 } ?><?= a.n! / 2 ?></b>", "«0.5»</b>"],
])("renders %j", async (source, expected) => {
  expect(await render(source)).toBe(expected);
});

test.each([
  ["<? let a = 1 ?> <? let b = 2 ?>", " "],
  ["<? if (true) { ?> <? } ?>", " "],
  ["<? switch (2) { ?>\n <? case 1: ?>a<? break ?>\n <? case 2: ?> <? default: ?>b<? } ?>", " b"],
  ["<? switch (1) { case 1 ?> <? : ?>a<? } ?>", "a"],
  ["<? if (false) { ?>a<? } ?>\n<? /* other */ ?>\n<? else ?> <? if (true) ?> <? { ?>b<? } ?>", "b"],
  ["<? try { ?>a<? } ?> <? catch { } ?> <? finally { ?>b<? } ?>", "ab"],
  ["<? const o = { a: 1, ?> <? ['b']: [ ?> <? 2 ] } ?><?= o.b ?>", "«2»"],
  ["<? class A { a() {} ?> <? ['b']() { ?> <? } } new A().b() ?>", " "],
])("keeps white space only where a statement may stand: %j", async (source, expected) => {
  expect(await render(source)).toBe(expected);
});

test.each([
  ["<? const a = 1 ?><? [2].forEach((n) => { ?><?= a + n ?><? }) ?>", "«3»"],
  ["<? const a = 1 ?> <? (() => write('b'))() ?>", " b"],
  ["<? const a = 1 ?> <? ;[a].length ?>", " "],
  ["<? const f = () => {} ?><? `a`.length ?>b", "b"],
  ["<? let a = 1 ?><? -1 ?><?= a ?>", "«1»"],
  ["<? let a = 1 // one ?><? /x/.test('') ?><?= a ?>", "«1»"],
  ["<? const a = 1\nimport 'node:os';\n[2].length ?><?= a ?>", "«1»"],
  ["<? if (false) import 'node:os' ?>a", "a"],
])("a statement ends with its tag: %j", async (source, expected) => {
  expect(await render(source)).toBe(expected);
});

test.each([
  ["<?= Promise.resolve(1) ?>", "«1»"],
  ["<?= null ?? (true ? Promise.resolve(1) : 2) ?>", "«1»"],
  ["<? async function f() { ?><?= Promise.resolve(1) ?><? } await f() ?>", "«1»"],
  ["<? function f() { ?><?= Promise.resolve(1) ?><? } f() ?>", "«[object Promise]»"],
  ["<? class A { static { ?><?= Promise.resolve(1) ?><? } } ?>", "«[object Promise]»"],
  ["<? for await (const n of [Promise.resolve(1)]) { ?><?= +n ?><? } ?>", "«1»"],
  ["<? await Promise.all([1, 2].map(async (n) => { ?><?= Promise.resolve(n) ?><? })) ?>", "«1»«2»"],
])("awaits output where that is legal: %j", async (source, expected) => {
  expect(await render(source)).toBe(expected);
});

test("awaits include statements where that is legal", async () => {
  const log = [];
  const include = (name) => Promise.resolve().then(() => log.push(name));
  const source = `<? ctx.include("a"); ctx.log(1)
    if (true) ctx.Include("b"); ctx.log(2); [0].forEach(() => { ctx.include("c"); ctx.log(3) }) ?>`;
  await render(source, { ctx: { include, Include: include, log: (n) => log.push(n) } });
  expect(log).toEqual(["a", 1, "b", 2, 3, "c"]);
});

test.each([
  ["a<?= 1 + 1 ?><?= html`b` ?><? async function f() { await 1 } ?>", false],
  ["<?= ctx.props.a ?>", true],
  ["<? ctx.include('a') ?>", true],
  ["<? await using a = null ?>", true],
])("%j is async: %s", (source, isAsync) => {
  expect(compile(source).code.includes("export async function")).toBe(isAsync);
});

test("hasTag", () => {
  expect(["<? a ?>", "<?= a", "<?php", "<?xml ?><? ?>"].filter((text) => !hasTag(text))).toEqual([]);
  expect(["", "a ?>", '<?xml version="1.0"?>', "<?xml:namespace />"].filter(hasTag)).toEqual([]);
});
