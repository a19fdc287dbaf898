import type { Dialect, StatementKind } from "../engine.ts";

const COMMENT = String.raw`--[^\n]*|/\*[\s\S]*?(?:\*/|$)`;
const QUOTED = `'[^']*'?|"[^"]*"?`;
const ESCAPE_STRING = String.raw`\b[eE]'(?:[^'\\]|\\[\s\S]|'')*'?`;
const DOLLAR_QUOTED = String.raw`(?<![\w$])(\$(?:[A-Za-z_]\w*)?\$)[\s\S]*?(?:\1|$)`;
const OPAQUE: Record<Dialect, RegExp> = {
  sqlite: new RegExp(`${COMMENT}|${QUOTED}|\`[^\`]*\`?|\\[[^\\]]*\\]?`, "g"),
  postgres: new RegExp(`${COMMENT}|${ESCAPE_STRING}|${QUOTED}|${DOLLAR_QUOTED}`, "g"),
};

/** Statements whose body holds semicolons, and goes on to `; end`. */
const COMPOUND: Record<Dialect, RegExp> = {
  sqlite: /^\s*create\s+(?:temp\w*\s+)?trigger\b/i,
  postgres: /\bbegin\s+atomic\b/i,
};

const KINDS: [StatementKind, RegExp][] = [
  ["read", /^[\s(]*(?:select|with|values|explain)\b/i],
  ["savepoint", /^\s*(?:savepoint|release|rollback\s+(?:\w+\s+)?to)\b/i],
  ["begin", /^\s*(?:begin|start\s+transaction)\b/i],
  ["commit", /^\s*(?:commit|end)\b/i],
  ["rollback", /^\s*(?:rollback|abort)\b/i],
  ["standalone", /^\s*(?:pragma|vacuum|attach|detach)\b|\bindex\s+concurrently\b/i],
];

/** The same length of text, with comments blanked and all that is quoted turned to `'`, so that only syntax is left. */
export function mask(text: string, dialect: Dialect): string {
  return text.replace(OPAQUE[dialect], (found) => (/^[-/]/.test(found) ? " " : "'").repeat(found.length));
}

export function kindOf(masked: string): StatementKind {
  return KINDS.find(([, pattern]) => pattern.test(masked))?.[0] ?? "write";
}

/** One statement of a script, and where it starts. */
export interface ScriptPart {
  text: string;
  kind: StatementKind;
  offset: number;
}

export function splitScript(script: string, dialect: Dialect): ScriptPart[] {
  const parts: ScriptPart[] = [];
  const pieces = mask(script, dialect).split(";");
  let end = -1;
  for (let index = 0; index < pieces.length; index++) {
    const first = pieces[index] as string;
    const offset = end + 1 + first.search(/\S|$/);
    end += first.length + 1;
    if (COMPOUND[dialect].test(first)) {
      while (index + 1 < pieces.length && !/^\s*end\s*$/i.test(pieces[index] as string)) {
        end += (pieces[++index] as string).length + 1;
      }
    }
    if (offset < end) parts.push({ text: script.slice(offset, end), kind: kindOf(first), offset });
  }
  return parts;
}
