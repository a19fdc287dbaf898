import { expect, test } from "vitest";
import * as api from "../src/index.ts";

const { lex } = api;
const values = (source, options) => lex(source, options).tokens.map(({ value }) => value);

test("the public API", () => {
  expect(Object.keys(api)).toEqual(["lex"]);
});

test("gives kinds, values and ranges", () => {
  expect(lex("😀<? a ?><?=b?>?>")).toEqual({
    tokens: [
      { kind: "text", value: "😀", start: 0, end: 2 },
      { kind: "code", value: " a ", start: 2, end: 9 },
      { kind: "output", value: "b", start: 9, end: 15 },
      { kind: "text", value: "?>", start: 15, end: 17 },
    ],
    diagnostics: [],
  });
  expect(lex("").tokens).toEqual([]);
});

const open = "$".concat("{");
test.each([
  "",
  '"?>"',
  "'\\'?>'",
  "'a\\\r\n?>'",
  "`?>\\`?>`",
  `\`${open}{ a: \`?>\` } // ?>\n}?>\``,
  "/* ?> */",
  "// it's ",
  "// a\n'?>'",
  "/a?>/",
  "/[/]?>/g",
  "return /a?>/",
  "if (a) /a?>/",
  "for await (a of /a?>/) /a?>/",
  "{} /a?>/",
  "!/a?>/",
  "a\n!/a?>/",
  "a / 2",
  "(a) / 2",
  "a[0] / 2",
  "a++ / 2",
  "a! / 2",
  "1. / 2",
  "é / 2",
  "of / 2",
  "a.return / 2",
  "a.if(b) / 2",
  "`a` / 2",
  "/a/ / 2",
  "a ?",
  "<? a",
])("the code %j ends at the right ?>", (code) => {
  expect(values(`<?${code}?></b>'"`)).toEqual([code, "</b>'\""]);
});

test("a quote that its line does not close hides nothing", () => {
  expect(values("<? it's ?>\n'")).toEqual([" it's ", "\n'"]);
});

test("closeAtFirst ignores JavaScript", () => {
  expect(values('<? "a?>b" ?>', { closeAtFirst: true })).toEqual([' "a', 'b" ?>']);
});

test.each(['<?xml version="1.0"?>', "<?xml\n?>", "<?xml-stylesheet ?>", "<?xml:namespace />"])("%j is text", (text) => {
  expect(lex(text).tokens).toMatchObject([{ kind: "text", value: text }]);
});

test.each(["<?xmlFile?>", "<?phpVersion?>"])("%j is code", (source) => {
  expect(lex(source)).toMatchObject({ tokens: [{ kind: "code" }], diagnostics: [] });
});

test.each([
  ["a<?", "DYD_UNCLOSED_TAG", "End it with ?>"],
  ["a<?>", "DYD_UNCLOSED_TAG", "End it with ?>"],
  ["a<?= `b ?>", "DYD_UNCLOSED_TAG", "template literal"],
  ["a<? /* b ?>", "DYD_UNCLOSED_TAG", "comment"],
  ['a<? "b ?>"', "DYD_UNCLOSED_TAG", "string"],
  ["a<?php echo 1 ?>", "DYD_PHP_TAG", "PHP"],
  ["a<?PHP", "DYD_PHP_TAG", "PHP"],
])("%j is %s", (source, code, words) => {
  expect(lex(source).diagnostics).toMatchObject([{ code, start: 1, message: expect.stringContaining(words) }]);
});

test("tokens tile random input", () => {
  const pieces = ["<?", "<?=", "?>", "<?php", "<?xml ", open, "/*", "*/", ..."'\"`/\\[]{}()a \n\r😀\ud800"];
  const delimiters = { text: "", code: "<?", output: "<?=" };
  let seed = 1;
  const pick = () => {
    seed = (seed * 48271) % 2147483647;
    return pieces[seed % pieces.length];
  };
  for (let round = 0; round < 3000; round++) {
    const source = Array.from({ length: round % 30 }, pick).join("");
    let position = 0;
    for (const { kind, value, start, end } of lex(source, { closeAtFirst: round % 7 === 0 }).tokens) {
      expect(start).toBe(position);
      expect([delimiters[kind] + value, `${delimiters[kind]}${value}?>`]).toContain(source.slice(start, end));
      position = end;
    }
    expect(position).toBe(source.length);
  }
});

test.each(["<?/[?>", "<?\\'?>", "<?//?>"])(
  "lexes 100,000 tags like %s on one line",
  (tag) => {
    expect(lex(`<?'?>${tag.repeat(100_000)}`).tokens.at(-1).end).toBe(5 + tag.length * 100_000);
  },
  30_000,
);
