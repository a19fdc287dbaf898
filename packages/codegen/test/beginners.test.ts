import { expect, test } from "vitest";
import { compilePage } from "../src/index.ts";
import { PAGE, scan } from "./site/folder.ts";

test.each([
  ['<? echo "hi" ?>', 4, "no echo"],
  ["<? foreach (a as b) { ?><? } ?>", 4, "no foreach"],
  ["<? if (a) { ?><? } elseif (b) { ?><? } ?>", 20, "else if"],
  ['<? include "top.html" ?>', 4, "ctx.include"],
  ["<?= ctx->method ?>", 8, "a dot"],
  ["<? # note ?>", 4, "//"],
  ["<? if (a): ?>b<? endif ?>", 10, "with {"],
  ["<p><?= 1 </p><p><?= 2 ?></p>", 10, "?> missing"],
  ['<? let = = "echo a </p>" ?>', 10, "Unexpected"],
])("%s gets advice", (source, column, advice) => {
  expect(compilePage(source, { file: "a.html" }).diagnostics).toMatchObject([
    { column, message: expect.stringContaining(advice) },
  ]);
});

test.each([
  ["admin/guard.ts", "export default () => {}"],
  ["admin/guard_.html", PAGE],
  ["_top.html", PAGE],
  ["feed.ts", "export function serve_feed_1xml() {}"],
  ["feed.xml", "<?xml version='1.0'?><a><?= 1 ?></a>"],
  ["old.php", ""],
])("%s gets a notice", (file, content) => {
  expect(scan({ "index.html": PAGE, [file]: content }).diagnostics).toMatchObject([
    { severity: "notice", code: "DYD_NEAR_MISS", file },
  ]);
});

test("files that only look like those get none", () => {
  const files = {
    "guard.ts": "export default () => {}",
    "a/guard_.ts": `export { default } from "../guard.ts"`,
    "public/_a.html": "",
    "b.xml": "<?xml ?>",
  };
  expect(scan({ "index.html": PAGE, ...files }).diagnostics).toEqual([]);
});
