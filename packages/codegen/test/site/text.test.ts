import { expect, test } from "vitest";
import { decodeText } from "../../src/internal.ts";
import { decodeHtml } from "../../src/text/decode-html.ts";
import { scan } from "./folder.ts";

const bytes = (text) => Buffer.from(text, "latin1");
const SHIFT_JIS = '<meta http-equiv="Content-Type" content="text/html; charset=Shift_JIS">';

test.each([
  ["utf-8", Buffer.from("\uFEFFé\r\n"), "é\r\n"],
  ["utf-8", Buffer.from("\uFEFF<meta charset=latin1>é"), "<meta charset=latin1>é"],
  ["utf-8", Buffer.from("<meta charset=utf-16>é"), "<meta charset=utf-16>é"],
  ["utf-8", Buffer.from("<meta charset=unheard-of>é"), "<meta charset=unheard-of>é"],
  ["utf-8", Buffer.from("<!-- <meta charset=latin1> -->é"), "<!-- <meta charset=latin1> -->é"],
  ["utf-8", Buffer.from('<? "<meta charset=latin1>" ?>é'), '<? "<meta charset=latin1>" ?>é'],
  ["utf-16le", Buffer.from("\uFEFFé😀", "utf16le"), "é😀"],
  ["utf-16be", Buffer.from("\uFEFFé😀", "utf16le").swap16(), "é😀"],
  ["windows-1252", bytes('<META CHARSET="ISO-8859-1">\x80\x93\xe9'), '<META CHARSET="ISO-8859-1">€“é'],
  ["shift_jis", bytes(`${SHIFT_JIS}\x93\xfa`), `${SHIFT_JIS}日`],
])("%s, case %#", (charset, input, text) => {
  expect(decodeHtml(input, "a.html")).toEqual({ text, charset });
});

test.each([
  ["a.html", Buffer.concat([Buffer.from("\uFEFFone\n\uFFFDé"), bytes("\xe9 x")]), 2, 3],
  ["a.html", bytes("ab\xe2\x82"), 1, 3],
  ["a.html", Buffer.from("\uFEFFa\ud800b", "utf16le"), 1, 2],
  ["a.sql", bytes("<meta charset=latin1>\n\xe9"), 2, 1],
])("bad bytes in %s are located, case %#", (file, input, line, column) => {
  expect((file === "a.html" ? decodeHtml : decodeText)(input, file)).toMatchObject({
    diagnostic: { code: "DYD_BAD_ENCODING", file, line, column },
  });
});

test("only a page has to decode", () => {
  const site = scan({
    "legacy.html": bytes('<meta name=a content="\x80">'),
    "lying.html": bytes("<meta charset=utf-8>\xe9"),
    "page.html": bytes("<?= 1 ?>\xe9"),
    "wide-page.html": Buffer.from("\uFEFF<?= 1 ?>", "utf16le"),
    "wide.html": Buffer.from("\uFEFF<p>", "utf16le"),
  });
  expect(site.diagnostics).toMatchObject([{ code: "DYD_BAD_ENCODING", file: "page.html", column: 9 }]);
  expect(site.entries).toMatchObject([
    { kind: "file", charset: "windows-1252", meta: [{ name: "a", content: "€" }] },
    expect.not.objectContaining({ charset: expect.anything() }),
    { kind: "page", text: "<?= 1 ?>" },
    { kind: "file", charset: "utf-16le", meta: [] },
  ]);
});

test("meta holds each literal element, as a browser reads it", () => {
  const { entries } = scan({
    "a.html": `<META Name=title content='a > b &amp; &eacute;' content=second hidden/>
      <!-- <meta name=comment> --><script>"<meta name=script>"</script><title><meta name=title></title>
      <? write("<meta name=code>") ?><meta name=dynamic content="<?= 1 ?>"><meta <?= "a" ?>><metal>
      <body><p><meta itemprop=last>`,
    "b.css": "<meta name=css>",
  });
  expect(entries[0].meta).toEqual([{ name: "title", content: "a > b & é", hidden: "" }, { itemprop: "last" }]);
  expect(entries[1].meta).toBeUndefined();
});
