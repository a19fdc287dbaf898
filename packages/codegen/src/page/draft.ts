import { type Function as FunctionNode, type OxcError, parseSync } from "oxc-parser";
import { MappedText } from "./mapped-text.ts";
import { firstVisible, type Part } from "./outline.ts";
import { FatalProblem } from "./problem.ts";

/** A page's code, parsed as one function with a placeholder for each thing that it writes. */
export interface Draft {
  /** Leads from the offsets of nodes back to the page. */
  code: MappedText;
  page: FunctionNode;
  /** Text and output, by the offset of the statement that stands for each. */
  placeholders: Map<number, Part>;
  /** In order. The parser sees only white space there, so the tree tells whether a statement may stand. */
  gaps: { offset: number; part: Part }[];
}

const ONE_EXPRESSION = "A <?= ?> tag holds one expression; statements go in <? ?>.";

/** Parses a page, and throws its first syntax error. */
export function parseDraft(source: string, parts: readonly Part[]): Draft {
  const code = new MappedText(source);
  const placeholders: Draft["placeholders"] = new Map();
  const gaps: Draft["gaps"] = [];
  code.add("(async function () {;\n", 0);
  for (const part of parts) {
    if (part.kind === "code") {
      code.copy(part.start, part.end);
      code.add("\n", part.end);
    } else if (part.kind === "gap") {
      code.add(part.needsSemicolon ? "; " : " ", part.start);
      gaps.push({ offset: code.text.length - 1, part });
    } else {
      placeholders.set(code.text.length + 1, part);
      code.add(part.kind === "text" ? ";0;\n" : ";(", part.start);
      if (part.kind === "text") continue;
      code.copy(part.start, part.end);
      code.add(");\n", part.end);
    }
  }
  code.add("})", parts.findLast((part) => part.kind === "code")?.end ?? 0);

  const options = { sourceType: "module", showSemanticErrors: true, preserveParens: false } as const;
  const result = parseSync("page.ts", code.text, options);
  const error = result.errors.find(({ severity }) => severity === "Error");
  if (error) throw explain(error, source, parts, code);
  const [statement] = result.program.body;
  const page = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  if (page?.type === "FunctionExpression" && page.end === code.text.length - 1)
    return { code, page, placeholders, gaps };
  const message = "The brackets of this page do not pair up. If it has a regular expression, put that in parentheses.";
  throw new FatalProblem(0, "DYD_UNMATCHED_BRACKET", message);
}

/** The error for text or output that stands where no statement may. */
export function misplaced(source: string, part: Part): FatalProblem {
  const what = part.kind === "text" ? "Text" : "Output";
  const fix = "Finish the statement first, or move this into a block or a case.";
  const message = `${what} cannot be written here, in the middle of the code before it. ${fix}`;
  return new FatalProblem(firstVisible(source, part), "DYD_MISPLACED_TEXT", message);
}

/** Rewords the parser's error wherever it would speak of code that the author did not write. */
function explain(error: OxcError, source: string, parts: readonly Part[], code: MappedText): FatalProblem {
  const label = error.labels.toSorted((a, b) => a.start - b.start).at(-1) ?? { start: 0, end: 0 };
  const { offset, isCopy } = code.locate(label.start);
  const part = parts.findLast(({ start }) => start <= offset);
  const syntaxError = (message: string): FatalProblem => new FatalProblem(offset, "DYD_SYNTAX_ERROR", message);
  const isAboutToken = /^(Unexpected token|Expected )/.test(error.message);
  if (!isCopy && part && (isAboutToken || part.kind !== "code")) {
    if (part.kind === "text" || (part.kind === "output" && offset === part.start)) return misplaced(source, part);
    return syntaxError("The code is unfinished here. Complete it before the ?>.");
  }

  const found = source.slice(offset, offset + Math.min(label.end - label.start, 40)).split(/[\r\n]/)[0];
  const blamesWrapper = error.labels.some(({ start }) => !code.locate(start).isCopy);
  if (error.message === "Unexpected token" || (isAboutToken && blamesWrapper)) {
    return syntaxError(`Unexpected \`${found}\`.${part?.kind === "output" ? ` ${ONE_EXPRESSION}` : ""}`);
  }
  if (error.message.startsWith("Expected a semicolon")) {
    return syntaxError("The statement should end here. Check for a misspelled word, or a missing operator or `;`.");
  }
  const sentences = [error.message.replace(/found `.*`$/, () => `found \`${found}\``), error.helpMessage ?? ""];
  return syntaxError(sentences.flatMap((text) => (text ? text.replace(/(?<![.?])$/, ".") : [])).join(" "));
}
