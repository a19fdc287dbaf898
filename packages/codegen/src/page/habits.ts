import type { Token } from "@dyd/pi-lexer";
import type { Problem } from "./problem.ts";

const STRINGS_AND_COMMENTS = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;

const HABITS: [RegExp, advice: string][] = [
  [/\becho\s+[\w$"]/, "There is no echo. Write <?= value ?>."],
  [/(?<![.\w])foreach\s*\(/, "There is no foreach. Write for (const item of items) { … }."],
  [/\belseif\b/, "Write else if, as two words."],
  [/\b(?:include|require)(?:_once)?\s+"/, 'Write ctx.include("top_.html"), or import a module.'],
  [/(?<=[\w)])->\w/, "Write a dot, not ->."],
  [/(?<=^[ \t]*)#\s/m, "A comment starts with //."],
  [/(?<=\)\s{0,9}):\s*$/, "Open the block with { and close it with <? } ?>."],
  [/<\/[a-z]\w*>/i, "This looks like HTML inside a tag. Is a ?> missing before it?"],
];

/** Rewords a syntax error whose tag shows a habit from PHP, or a forgotten `?>`. The parser would blame something else. */
export function explainedByHabit(problem: Problem, source: string, tokens: readonly Token[]): Problem {
  const tag = tokens.find(({ kind, start, end }) => kind !== "text" && start <= problem.offset && problem.offset < end);
  if (!tag || !/^DYD_(?:SYNTAX_ERROR|UNCLOSED_TAG)$/.test(problem.code)) return problem;
  const code = tag.value.replace(STRINGS_AND_COMMENTS, (text) =>
    (text.startsWith("/") ? " " : '"').repeat(text.length),
  );
  const start = source.indexOf(tag.value, tag.start + 2);
  for (const [habit, message] of HABITS) {
    const index = code.search(habit);
    if (index >= 0) return { ...problem, offset: start + index, message };
  }
  return problem;
}
