// Other tools keep the SQL that undoes a migration beside it, in a file of its own or after a comment.

import type { Dialect } from "../engine.ts";
import { mask, splitScript } from "../statement/scan.ts";
import { onlyAdds, takesBack } from "./undoing.ts";

/** golang-migrate, sqlx and yoyo; diesel; postgrator; Flyway. */
const DOWN_FILE =
  /\.(?:down|undo|rollback)(?:\.postgres|\.sqlite3?)?\.sql$|(?:^|\/)down\.sql$|^\d+\.undo\.|^u\d[\d._]*__/i;
const DOWN_WORD = /^(?:down(?:grade)?|dn|undo|rollback|revert|reverse|teardown)$/;
const DATE = /^\d{4}[._-]?\d\d[._-]?\d\d$/;

/**
 * The names of those `files` that undo another. `002_thumbs_down.sql` does only beside another `002_` file, and then
 * the statements decide. A file that is gone has no `sql`.
 */
export function downFilesAmong(files: readonly { name: string; sql?: string }[]): Set<string> {
  const all = files.map(({ name, sql }) => {
    const words = name
      .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
      .toLowerCase()
      .split(/[\s._/()-]+/)
      .filter(Boolean);
    return { name, sql, words, phrase: words.join(" "), number: numberOf(name) };
  });
  const undoes = ({ name, sql, words, number }: (typeof all)[number]): boolean => {
    const isMarked = DOWN_FILE.test(name);
    if (!isMarked && !words.some((word) => DOWN_WORD.test(word))) return false;
    const upPhrases = words.flatMap((word, at) =>
      DOWN_WORD.test(word)
        ? ["up", "upgrade", "do", "deploy", ""].map((up) => words.with(at, up).filter(Boolean).join(" "))
        : [],
    );
    const twins = all.filter(({ phrase }) => upPhrases.includes(phrase));
    const peers = all.filter((other) => other.name !== name && number !== undefined && other.number === number);
    if (isMarked && (twins.length + peers.length > 0 || /\b(?:drop|delete\s+from)\s/i.test(sql ?? ""))) return true;
    const dialect = /\$\w*\$/.test(sql ?? "") ? "postgres" : "sqlite";
    if (isMarked || twins.length > 0) return !onlyAdds(twins.map((up) => up.sql).join(";\n"), sql ?? "", dialect);
    // Files of one day share a number, and `revert_jars` may well be the next step.
    if (DATE.test(number ?? "") && !DOWN_WORD.test(words.at(-2) ?? "")) return false;
    return peers.some((up) => sql === undefined || takesBack(up.sql ?? "", sql, dialect));
  };
  return new Set(all.filter(undoes).map(({ name }) => name));
}

export function numberOf(name: string): string | undefined {
  return /\d+(?:[._-]\d+)*/.exec(name)?.[0];
}

const COMMENT_LINE = /^[^\S\r\n]*(?:(?:--|#)(.*)|\/\*((?:(?!\*\/).)*)\*\/[^\S\r\n]*$)/gm;
/** goose and sql-migrate; dbmate; Play; MyBatis; tern. Nobody writes these as prose. */
const TOOL_MARKER =
  /^[\s-]*(?:(?:\+\s*(?:goose|mi[gc]rate)\s+|migrate\s*:\s*)(?:(up)|down)\b|!(?:(ups)|downs)\b|\/\/\s*@undo\b|create\s+above\s*\/\s*drop\s+below\b)/i;
/** node-sqlite, node-pg-migrate and files written from memory: the word, decoration, and perhaps a remark. */
const HEADING =
  /^\W*(?:migrat(?:e|ion)\W+)?(?:(up)|(down)|rollback|undo)(?:\s+migrations?)?(?:\W*$|(\s*[:(]|\s+[-\u2013\u2014]\s))/i;
/** Other ways to say it, which count only before statements that take back the ones above. */
const LOOSE_HEADING =
  /^\W*(?:(?:to|name|mig\w*)\W+)?(?:down(?:grade)?|roll\s?back|undo|revert|reverse)(?:\W*$|\s*[:(/]|\s+[-\u2013\u2014]\s|\s+(?:(?:this|the)\s+)?(?:migration|script|sql|section|part)s?\b)/i;
/** goose and sql-migrate; Drizzle; Liquibase. The statement before these needs no semicolon. */
const STATEMENT_END = /^\s*(?:\+\w+\s+statementend\b|>\s*statement-breakpoint\b|changeset\s+\S+:\S)/i;
const STATEMENT_START = /^\s*(?:(?:create|alter|drop|insert|update|delete|truncate|pragma|begin)\s|$)/i;
const COMMENTED_SQL = /^\s*--\s*(?:drop|delete|alter|changeset)\b/i;
const HOLDS_SQL = /\b(?:drop\s+(?:table|index|view|trigger|column)|delete\s+from)\b/i;
const REMOVAL = /^\s*(?:(?:begin|pragma)\b[^;]*;\s*)*(?:drop|delete|truncate|alter\s[^;]*\sdrop)\s/i;

interface UpParts {
  /** The script with its down parts blanked, so that positions stay the same. */
  up: string;
  /** Where the first down part with a statement starts. */
  downAt: number | undefined;
  hasUpMarker: boolean;
}

export function withoutDownParts(script: string, dialect: Dialect): UpParts {
  let up = "";
  let downAt: number | undefined;
  let isDown = false;
  let hasUpMarker = false;
  let hasToolMarker = false;
  const advance = (to: number): void => {
    const text = script.slice(up.length, to);
    if (isDown && /[^\s;]/.test(mask(text, dialect))) downAt ??= up.length;
    up += isDown ? blank(text) : text;
  };
  for (const { 0: line, 1: dashed, 2: starred, index } of script.matchAll(COMMENT_LINE)) {
    const comment = dashed ?? starred ?? "";
    const tool = TOOL_MARKER.exec(comment);
    const heading = tool || hasToolMarker ? null : HEADING.exec(comment);
    const isLoose = !tool && !hasToolMarker && !isDown && LOOSE_HEADING.test(comment) && !HOLDS_SQL.test(comment);
    const endsStatement = STATEMENT_END.test(comment);
    if (!tool && !heading && !isLoose && !endsStatement) continue;
    let before = script.slice(up.length, index);
    // Play's files open with # comments, which are not SQL.
    if (tool?.[2] && up === "") before = before.replace(/^[^\S\r\n]*#.*/gm, blank);
    const isInStringOrComment = !mask(`${before}.`, dialect).endsWith(".");
    if (isInStringOrComment) continue;
    const after = script.slice(index + line.length);
    const isMarker =
      tool !== null ||
      (heading !== null && startsPart(heading, before, after, hasUpMarker, dialect)) ||
      (isLoose && startsUndoing(up + before, after, dialect));
    if (!isMarker && !endsStatement) continue;
    if (up === "") up = before;
    advance(index);
    up += `;${blank(line.slice(1))}`;
    if (!isMarker) continue;
    isDown = !(tool?.[1] ?? tool?.[2] ?? heading?.[1]);
    hasUpMarker ||= !isDown;
    hasToolMarker ||= tool !== null;
  }
  advance(script.length);
  return { up, downAt, hasUpMarker };
}

/** Whether a comment such as `-- Down` starts a part, and is not prose or the label of a column. */
function startsPart(
  [, up, down, remark]: RegExpExecArray,
  before: string,
  after: string,
  hasUpMarker: boolean,
  dialect: Dialect,
): boolean {
  // In Liquibase's files, the SQL that undoes is in the comment itself.
  if (!up && !down && remark) return false;
  const next = mask(after, dialect);
  if (endsInTrigger(before, dialect) || !(/(?:^|;)\s*$/.test(mask(before, dialect)) || STATEMENT_START.test(next)))
    return false;
  if (hasUpMarker && down && !remark) return true;
  const endsSentence = /(?:^|\n)[^\S\n]*--.*[\p{L},][^\S\n]*\n$/u.test(before.slice(-200));
  if (up) return !hasUpMarker || !endsSentence;
  const headsComments = COMMENTED_SQL.test(after);
  if (hasUpMarker) return !headsComments && (!endsSentence || REMOVAL.test(next));
  if (headsComments || onlyAdds(before, after, dialect)) return false;
  // A file that opens with `-- Rollback` is a step of its own, which takes back an earlier one.
  if (!down && mask(before, dialect).trim() === "") return false;
  const followsUpPart = down !== undefined && mask(before, dialect).includes(";");
  // What could be prose needs both signs.
  return remark || endsSentence ? followsUpPart && REMOVAL.test(next) : followsUpPart || REMOVAL.test(next);
}

function startsUndoing(before: string, after: string, dialect: Dialect): boolean {
  if (COMMENTED_SQL.test(after)) return false;
  return REMOVAL.test(mask(after, dialect)) && !endsInTrigger(before, dialect) && takesBack(before, after, dialect);
}

function endsInTrigger(script: string, dialect: Dialect): boolean {
  return splitScript(`${script};.`, dialect).at(-1)?.text !== ".";
}

function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}
