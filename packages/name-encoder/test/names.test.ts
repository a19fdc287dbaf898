import { expect, test } from "vitest";
import * as api from "../src/index.ts";

const { decodeFileName, encodeFileName } = api;

test("the public API", () => {
  expect(Object.keys(api).sort()).toEqual(["decodeFileName", "encodeFileName"]);
});

test.each([
  ["index.html", "index_1html"],
  ["top_.html", "top_0_1html"],
  ["a-b.tar.gz", "a_2b_1tar_1gz"],
  ["a_1", "a_01"],
  ["_4", "_04"],
  ["my page", "my_320_page"],
  ["[id].html", "_35b_id_35d__1html"],
  ["café", "caf_3e9_"],
  ["😀", "_31f600_"],
  ["\ud800", "_3d800_"],
  ["404.html", "_4404_1html"],
  ["class", "_4class"],
  ["constructor", "constructor"],
  ["", "_4"],
])("%j is %s", (name, identifier) => {
  expect(encodeFileName(name)).toBe(identifier);
  expect(decodeFileName(identifier)).toBe(name);
});

test.each([
  ["404_1html", "404.html"],
  ["café_1html", "café.html"],
  ["$x_3E9_", "$xé"],
])("the hand-written %s is %j", (identifier, name) => {
  expect(decodeFileName(identifier)).toBe(name);
});

test.each(["feed_xml", "a_", "a_9", "a_4b", "_320", "_3_", "_3110000_", "a.b", "a b"])(
  "%j is refused",
  (identifier) => {
    expect(() => decodeFileName(identifier)).toThrow(expect.objectContaining({ code: "DYD_BAD_ENCODED_NAME" }));
  },
);

test("random names become identifiers that the engine accepts, and come back", () => {
  let seed = 1;
  const below = (limit) => {
    seed = (seed * 48271) % 2147483647;
    return seed % limit;
  };
  const pieces = ["_", ".", "-", "0", "3", "4", "f", "in", "do", "$", " ", "\n"];
  const piece = () => (below(4) ? pieces[below(pieces.length)] : String.fromCodePoint(below(0x110000)));
  for (let round = 0; round < 3000; round++) {
    const name = Array.from({ length: below(7) }, piece).join("");
    const identifier = encodeFileName(name);
    expect(new Function(`"use strict"; const ${identifier} = 7; return ${identifier};`)()).toBe(7);
    expect(decodeFileName(identifier)).toBe(name);
  }
});
