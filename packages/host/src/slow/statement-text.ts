const MAX_LENGTH = 500;
/** A quoted name, which is the first group; or a comment or a string in any of the two engines' forms. */
const QUOTED =
  /("[^"]*")|--.*|\/\*[\s\S]*?(?:\*\/|$)|\be'(?:[^'\\]|\\[\s\S]?|'')*'?|'(?:[^']|'')*'?|(\$(?:[a-z_]\w*)?\$)[\s\S]*?(?:\2|$)/gi;

/** A statement as one short line for a log. Strings that are written into its text are values too, and are left out. */
export function statementText(text: string): string {
  const line = text
    .slice(0, MAX_LENGTH * 20)
    .replace(QUOTED, (match, name?: string) => name ?? (/^[-/]/.test(match) ? " " : "'…'"))
    .replace(/\s+/g, " ")
    .trim();
  return line.length > MAX_LENGTH ? `${line.slice(0, MAX_LENGTH)}…` : line;
}
