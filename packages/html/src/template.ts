import { outputError } from "./errors.ts";
import { type Literal, literal } from "./literal.ts";
import { Fragment, type Html, RawText } from "./markup.ts";
import { Output, writeTemplate } from "./output.ts";

const templates = new WeakMap<TemplateStringsArray, readonly Literal[]>();

/**
 * Builds markup in which each value is escaped for the place where it stands. Fragments nest, and an array writes
 * each of its items.
 *
 * @example
 * const items = ["a<b", "c"].map((name) => html`<li>${name}</li>`);
 * String(html`<ul>${items}</ul>`); // "<ul><li>a&lt;b</li><li>c</li></ul>"
 */
export function html(strings: TemplateStringsArray, ...values: unknown[]): Html {
  const pieces = templates.get(strings) ?? prepare(strings);
  const output = new Output();
  writeTemplate(output, pieces, values);
  return new Fragment(output.text, output.state, pieces, pinValues(values) ? values : undefined);
}

function prepare(strings: TemplateStringsArray): readonly Literal[] {
  if (!Array.isArray(strings) || !Array.isArray(strings.raw)) {
    throw outputError(
      "DYD_NOT_A_TEMPLATE",
      "html is a template tag: write html`<b>…</b>` without parentheses. For markup you trust, use raw(text).",
    );
  }
  // A string with an invalid escape, such as the `\201C` of CSS, exists only in its raw form.
  const pieces = strings.raw.map((source, index) => literal(strings[index] ?? source));
  templates.set(strings, pieces);
  return pieces;
}

/** Copies the arrays among `values`, and returns whether writing them later is sure to give what it would now. */
function pinValues(values: unknown[]): boolean {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value !== "object" || value === null || value instanceof Fragment || value instanceof RawText) continue;
    if (!Array.isArray(value)) return false;
    const copy = value.slice();
    values[index] = copy;
    if (!pinValues(copy)) return false;
  }
  return true;
}
