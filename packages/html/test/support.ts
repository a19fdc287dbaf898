import { parse } from "parse5";
import { literal, Output } from "../src/internal.ts";

/** Renders a page in which each `§` stands for the next value. */
export function render(page, ...values) {
  const output = new Output();
  page.split("§").forEach((text, index) => {
    if (index > 0) output.value(values[index - 1]);
    output.literal(literal(text));
  });
  return output.text;
}

export function write(format, ...args) {
  const output = new Output();
  output.format(format, args);
  return output.text;
}

/** Every node that parse5 finds in the bytes a browser would get, in document order. */
export function nodesOf(markup) {
  const walk = (node) => [node, ...(node.childNodes ?? []).flatMap(walk)];
  return walk(parse(Buffer.from(`<!doctype html><body>${markup}`).toString()));
}

export function textOf(node) {
  return node.value ?? (node.childNodes ?? []).map(textOf).join("");
}

/** mulberry32 */
export function seeded(seed) {
  let state = seed;
  const below = (limit) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit;
  };
  return { below, pick: (items) => items[below(items.length)] };
}
