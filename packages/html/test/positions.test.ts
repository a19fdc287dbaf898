import { expect, test } from "vitest";
import { html, raw } from "../src/index.ts";
import { render } from "./support.ts";

const JS = "javascript:x()";
const XML = '<?xml version="1.0"?>';

/** Each row: a page, then for each § its value and the text that it becomes. */
test.each([
  ["§ § § § §", [null, ""], [undefined, ""], [false, "false"], [7n, "7"], [[1, ["<", null]], "1&lt;"]],
  ["§ §", [new Date(0), "1970-01-01T00:00:00.000Z"], [{ a: 1 }, "{&quot;a&quot;:1}"]],
  ["§ § §", [new URL("http://h/?a&b"), "http://h/?a&amp;b"], [new Set([1]), "[1]"], [Object.create(null), "{}"]],
  ["§", ["a\0\r\n", "a\ufffd&#13;\n"]],
  ["<pre>§</pre><pre>\n§", ["\na", "\n\na"], ["\na", "\na"]],
  ["<input value=§ name=a>", ["", '""']],
  ["<input value=§ name=a>", [[], '""']],
  ["<input value=§§ name=a>", [null, ""], ["a b", "a&#32;b"]],
  ["<input § § § data-§=1>", ["checked", "checked"], [false, ""], [["a", false, "b"], "a b"], ["id", "id"]],
  ['<a href="§"><a HREF=§>', ["tel:+15550100", "tel:+15550100"], [JS, "about:invalid"]],
  [
    '<img src="§"><img src="§">',
    ["data:image/png;base64,AA==", "data:image/png;base64,AA=="],
    ["data:image/svg+xml,a", "about:invalid"],
  ],
  ['<img src="data:§;base64,§">', ["image/png", "image/png"], ["A+/=", "A%2B%2F%3D"]],
  ['<a href="§/§?q=§">', ["https://h", "https://h"], ["a/b", "a%2Fb"], ["'\ud800", "%27%EF%BF%BD"]],
  ['<a href="§§">', ["java", "java"], ["script:x", "script%3Ax"]],
  ['<a href="§§">', ["", ""], [JS, "about:invalid"]],
  ['<a href="§.html" data-href="§">', ["javascript", "javascript"], [JS, JS]],
  ['<img srcset="§"><img srcset="§">', ["a.png 1x, b.png 2x", "a.png 1x, b.png 2x"], [`a 1x,${JS}`, "about:invalid"]],
  ['<img srcset="/w_1,§ 1x, § 2x">', ["a b", "a%20b"], ["/b.png", "/b.png"]],
  ['<meta http-equiv=refresh content="§; url=§">', [5, "5"], [JS, "about:invalid"]],
  ["<meta content=\"0;URL='/a?§'\" http-equiv=refresh>", ["a&b", "a%26b"]],
  ['<meta content="§" http-equiv=refresh>', [`0;url=${JS}`, "0;url=about:invalid"]],
  ['<meta content="§" name=a><meta name=a content="§">', [JS, JS], [`0;url=${JS}`, `0;url=${JS}`]],
  ['<svg><a xlink:href="§"><set to="§"/><animate values="a;§"/>', ...Array(3).fill([JS, "about:invalid"])],
  ['<object data="§"></object><a data="§">', [JS, "about:invalid"], [JS, JS]],
  ["<script>§,§,§,§", [undefined, "null"], [Number.NaN, "null"], [[1n], "[1]"], [2n ** 64n, '"18446744073709551616"']],
  ["<script>a -§; b / §", [-1, " -1"], ["x", '"x"']],
  ["<script>a++ / '/§'; a.in / '/§'; 1. / '/§'; of / '/§'", ...Array(4).fill(["x", "x"])],
  ["<script>return /'/, §; for (a of /'/) §; {} /'/, §", ...Array(3).fill(["x", '"x"'])],
  ["<script>'a\\\r\n§'", ["x", "x"]],
  ["<script type=text/babel>§</script>§", ["x", '"x"'], ["x", "x"]],
  ["<script type=module type=text/html>§", ["x", '"x"']],
  ["<script><!--<script></script>\n§</script>§", ["x", '"x"'], ["x", "x"]],
  ["<svg><script/>§</svg><script/>§", ["x", "x"], ["x", '"x"']],
  ["<svg><p><title><a href='§", [JS, JS]],
  ["<svg><title><a href='§", [JS, "about:invalid"]],
  ["<!-->§<!--->§<!-- --!>§", ...Array(3).fill(["--", "--"])],
  [
    "<style>a{a:§ § § § §}",
    ...["10px", "#f00", "rgb(1 2 3 / 50%)", '"A B", serif', "var(--a)"].map((css) => [css, css]),
  ],
  ['<p style="a:§;b:§">', ["0;top:0", "0\\3b top\\3a 0"], ["rgb(", "rgb\\28 "]],
  ["<style>a{a:url(§) url('/§') url(§)}", ["/a b", "/a\\20 b"], ["a b", "a%20b"], [JS, "about:invalid"]],
  [
    `${XML}<feed><title/><title>§</title><link href="§" a="§"/>`,
    ["<\x01", "&lt;\ufffd"],
    [JS, "about:invalid"],
    ["\n", "&#10;"],
  ],
  [`${XML}<rss><title><![CDATA[§ §]]>`, ["a", "a"], ["]]>", "]]>]]&gt;<![CDATA["]],
  [`${XML}<html><script>a<b; §`, ["x", '"x"']],
  [`<p>${XML}<svg></svg><script>a<b; §`, ["x", '"x"']],
  ["§<a title='§'><title>§", [html`<b>`, "<b>"], [html`<b>`, "&lt;b&gt;"], [html`<b>`, "&lt;b&gt;"]],
  ["<script>§", [html`<b>`, '"\\u003cb\\u003e"']],
  ["<§>§", [raw("script"), "script"], ["x", '"x"']],
])("%j", (page, ...rows) => {
  let next = 0;
  expect(render(page, ...rows.map(([value]) => value))).toBe(page.replace(/§/g, () => rows[next++][1]));
});

test("a value cannot become a script scheme through the colon after it", () => {
  expect(render('<a href="§://h">', "javascript")).toBe('<a href="javascript%3A//h">');
  expect(render('<a href="§://h">', "https")).toBe('<a href="https://h">');
});

test("a __proto__ key stays a key in scripts and in JSON", () => {
  const value = JSON.parse('{"__proto__":1}');
  expect(render("<script>§", value)).toBe('<script>{["__proto__"]:1}');
  expect(render("<script type=importmap>§", value)).toBe('<script type=importmap>{"__proto__":1}');
});

const circular = {};
circular.self = circular;

test.each([
  ...["<§>", "</§>", "<h§>", "<!§>", "<script>`§`", "<script>// §", "<script>/* §", "<script><!-- §", "<script>a = /§/"]
    .concat("<script>/[§", "<script>'\\§", "<style>\\§", "<a onclick='`§'", "<a href='javascript:f(§)'")
    .concat("<a href='data:text/html,§'", "<svg><script><g/>§", `<script>${"(".repeat(300)}§`)
    .map((page) => ["DYD_UNSAFE_POSITION", page, "x"]),
  ...["onclick", "href", "style", "srcdoc", "xlink:href", "a=b", "a>", "a onload"].map((name) => [
    "DYD_UNSAFE_ATTRIBUTE_NAME",
    "<a §>",
    name,
  ]),
  ["DYD_UNSAFE_ATTRIBUTE_NAME", "<a o§=1>", "nclick"],
  ["DYD_PROMISE_IN_OUTPUT", "§", Promise.resolve()],
  ["DYD_PROMISE_IN_OUTPUT", "§", [Promise.resolve()]],
  ["DYD_PROMISE_IN_OUTPUT", "<script>§", { a: Promise.resolve() }],
  ["DYD_UNWRITABLE_VALUE", "§", () => 1],
  ["DYD_UNWRITABLE_VALUE", "§", new Date(Number.NaN)],
  ["DYD_UNWRITABLE_VALUE", "§", [1].values()],
  ["DYD_UNWRITABLE_VALUE", "<script>§", circular],
])("%s: %j", (code, page, value) => {
  expect(() => render(page, value)).toThrow(
    expect.objectContaining({ code, stack: expect.stringContaining("positions.test.ts") }),
  );
});
