import { expect, test } from "vitest";
import { html, raw } from "../src/index.ts";
import { formatVerbs, Output } from "../src/internal.ts";
import { write } from "./support.ts";

test.each([
  ["%d|%+d|%6d|%-6d|%06d|%.4d", Array(6).fill(-17), "-17|-17|   -17|-17   |-00017|-0017"],
  ["%x|%#X|%#o|%#b|%#06x", Array(5).fill(171), "ab|0XAB|0253|0b10101011|0x0000ab"],
  ["%d|%d|%.2f", [2n ** 70n, "12", "1.5"], "1180591620717411303424|12|1.50"],
  ["%.0f|%.0f|%.2f|%.1f|%.1f", [1.5, 4.5, 0.375, 9.96, -0], "2|4|0.38|10.0|-0.0"],
  ["%.1f|%+08.2f|%#.0f", [1e22, 6.25, 3], "10000000000000000000000.0|+0006.25|3."],
  ["%e|%.0e|%.1e", [0, 25, 9.99e-100], "0.000000e+00|2e+01|1.0e-99"],
  ["%g|%g|%.2g|%#g|%v|%v", [1e5, 1e6, 150, 1.5, 0.1, 3e6], "100000|1e+06|1.5e+02|1.50000|0.1|3000000"],
  ["%f|%05f|%g", [Number.NaN, Infinity, -Infinity], "NaN| +Inf|-Inf"],
  ["%4s|%-4s|%.1s|%04s|%s", ["é🙂", "a", "🙂b", "a", null], "  é🙂|a   |🙂|000a|"],
  ["%q|%+q|%#q", ["<\t\0\u00a0é", "é🙂", 'a"'], '"<\\t\\x00\\u00a0é"|"\\u00e9\\U0001f642"|`a"`'],
  ["%x|%#X|%c|%c|%t", ["é", Uint8Array.of(1, 171), 0x1f642, -1, true], "c3a9|0X01AB|🙂|\ufffd|true"],
  ["%d%% of 100% done %z %", [5], "5% of 100% done %z %"],
  ["%d %% %s", [], "%d %% %s"],
])("unescaped %j", (format, args, wanted) => {
  const output = new Output();
  output.escaping = false;
  output.format(format, args);
  expect(output.text).toBe(wanted);
});

test.each([
  ["<b>%s%c</b>%5s", ["<", 60, "&"], "<b>&lt;&lt;</b>    &amp;"],
  ["<a href=%q title=%q>", ["/a?b&c", '"\\'], '<a href="/a?b&amp;c" title="&quot;\\">'],
  ["<a href=%q b=%-4q c=%q>", ["javascript:x", "a", null], '<a href="about:invalid" b="a"  c="">'],
  ['%q<a title="%q">', ["<", "a"], '"&lt;"<a title="&quot;a&quot;">'],
  [
    "<script>f(%d, %.2f, %t, %s, %q, %v, %03d)",
    [1, 2, true, "3", "<", [1], 7],
    '<script>f(1, 2.00, true, "3", "\\u003c", [1], "007")',
  ],
  ['<script>"%d %q"', [1, "a"], '<script>"1 \\"a\\""'],
  ['<p style="content:%q;width:%d%%">', ['"', 5], '<p style="content:&quot;\\22 &quot;;width:5%">'],
  ["%s%v%.1s<input %s>", [html`<b>`, [raw("<i>")], html`<u>`, false], "<b><i><u><input >"],
  [raw("<b>%s"), ["<"], "<b>&lt;"],
  [html`<b>${"%s"}`, [], "<b>%s"],
])("escaped %j", (format, args, wanted) => {
  expect(write(format, ...args)).toBe(wanted);
});

test.each([
  ["DYD_FORMAT_ARGUMENT_COUNT", "%d %d", [1]],
  ["DYD_FORMAT_ARGUMENT_COUNT", "none", [1]],
  ["DYD_FORMAT_ARGUMENT_COUNT", html`${"%s"}`, [1]],
  ["DYD_FORMAT_ARGUMENT_TYPE", "%d", [1.5]],
  ["DYD_FORMAT_ARGUMENT_TYPE", "%f", ["a"]],
  ["DYD_FORMAT_ARGUMENT_TYPE", "%t", [1]],
  ["DYD_PROMISE_IN_OUTPUT", "%d", [Promise.resolve(1)]],
  ["DYD_NOT_A_FORMAT", 42, []],
])("%s: %j", (code, format, args) => {
  expect(() => write(format, ...args)).toThrow(expect.objectContaining({ code }));
});

test("arity", () => {
  expect(["", "100% done %%", "%-5.2f %%d %q"].map(formatVerbs)).toEqual([[], [], ["f", "q"]]);
});
