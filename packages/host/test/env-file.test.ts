import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { readEnvFile } from "../src/internal.ts";

const read = (content) => readEnvFile(join(makeFolder({ ".env": content }), ".env"));

test.each([
  ["a line of spaces", "A=1\n  \nB=é"],
  ["an indented comment", "A=1\n\t# C=3\nB=é\n"],
  ["a line that assigns nothing", "A=1\nnote\nB=é"],
  ["spaces around the name", "  A = 1 # one\nexport B='é'"],
  ["CRLF and a byte-order mark", '\uFEFFA="1"\r\nB=é\r\n'],
  ["UTF-16", Buffer.from("\uFEFFA=1\r\nB=é", "utf16le")],
])("%s loses no variable", (_name, content) => {
  expect(read(content)).toEqual({ A: "1", B: "é" });
});

test("a value may be empty, or quoted over several lines", () => {
  expect(read(`A=\nB="x\n  \nC=y"\nD= # none\nE=1`)).toEqual({ A: "", B: "x\n  \nC=y", D: "", E: "1" });
});

test("a bad byte is named by its place, without the secret around it", () => {
  expect(() => read(Buffer.from("A=1\nB=secret\xe9", "latin1"))).toThrow(/^\.env:2:9: (?![\s\S]*secret)/);
});

function noticesOf(content) {
  const notices = [];
  readEnvFile(join(makeFolder({ ".env": content }), ".env"), (notice) => notices.push(notice));
  return notices;
}

test.each([
  ['JAR="{\\"pear\\":1}"', "second quote", "{\\"],
  ["JAR='pear's'", "second quote", "pear"],
  ['JAR="pear\\"#42"', "second quote", "pear\\"],
  ["JAR=pear#42", "cut at #", "pear"],
  ["JAR=#pear", "cut at #", ""],
  ['JAR="pear', "never closed", '"pear'],
  ['JAR="pear\nB="x"', "runs on", "pear\nB="],
  ['JAR="pear\nB=1\nC=2"', "runs on", "pear\nB=1\nC=2"],
  ["JAR=“pear”", "Curly", "“pear”"],
  ['JAR="C:\\pear\\new"', "line break", "C:\\pear\new"],
  [`JAR=$\{pear}/a`, "not filled in", `$\{pear}/a`],
  ["JAR: pear", "not read", undefined],
  ["set JAR=pear", "not read", undefined],
  ["export A=pear", "from line 2", undefined],
])("%j gets a notice that names only its line, in every encoding", (line, words, value) => {
  const text = `# first\nA='1\n'\n\n${line}\n`;
  const windows = `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  for (const content of [text, windows, Buffer.from(windows, "utf16le"), text.replaceAll("\n", "\r")]) {
    expect(noticesOf(content)).toEqual([expect.stringMatching(`^notice: \\.env:5: .*${words}`)]);
    expect(noticesOf(content)[0]).not.toMatch(/pear|JAR/);
    expect(read(content).JAR).toBe(value);
  }
});

test("ordinary lines and comments get no notice", () => {
  const lines = String.raw`# it's "fine"
  # A=0
A=1 # one#two
B= # none
export C = "a#b" # the "c"
D='{"k":1}'
E={"k":"it's"}
F="-----BEGIN-----\nAB==\n-----END-----"
G="-----BEGIN-----
AB==
-----END-----"
H='C:\new\'
I=pa$$word
J=""#empty
K=`;
  expect(noticesOf(lines)).toEqual([]);
});

test("a file that is no .env gets ten notices and a count", () => {
  expect(noticesOf("text\n".repeat(25)).slice(9)).toEqual([
    expect.stringContaining(".env:10:"),
    "notice: .env has 15 more like these.",
  ]);
});
