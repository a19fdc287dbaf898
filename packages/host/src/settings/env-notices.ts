const MAX_NOTICES = 10;

/** A line of `.env` that is read, or several if a quoted value spans them. */
export const ASSIGNMENT: RegExp =
  /^[ \t]*(?<name>(?:export )?[\w.-]+)[ \t]*=(?<gap>[ \t]*)(?<value>(?<quoted>"[^"]*"|'[^']*'|`[^`]*`)?(?<rest>.*))/gm;

const QUOTE_IT = "Put the whole value in a kind of quote that it does not hold: ', \" or `.";

/**
 * Points out the lines that are probably not read as their author meant. No notice quotes the file, not even a name:
 * a line of a key that has lost its quotes can look like one.
 */
export function doubtsAbout(text: string, file: string): string[] {
  const notices: string[] = [];
  const lineOfName = new Map<string, number>();
  let line = 1;
  let end = 0;
  const note = (doubt: string): void => void notices.push(`notice: ${file}:${line}: ${doubt}`);
  const passOver = (skipped: string): void => {
    for (const [index, content] of skipped.split("\n").entries()) {
      if (index > 0) line++;
      if (!/^\s*(?:#|$)/.test(content)) note("This line is not read. Write NAME=value, or start a comment with #.");
    }
  };
  for (const { 0: whole, index, groups = {} } of text.matchAll(ASSIGNMENT)) {
    passOver(text.slice(end, index));
    const doubt = groups.quoted ? doubtAboutQuoted(groups) : doubtAboutBare(groups);
    if (doubt) note(doubt);
    const name = String(groups.name).replace("export ", "");
    if (lineOfName.has(name)) note(`This line replaces the value from line ${lineOfName.get(name)}. Remove one.`);
    lineOfName.set(name, line);
    line += whole.split("\n").length - 1;
    end = index + whole.length;
  }
  passOver(text.slice(end));
  const more = notices.splice(MAX_NOTICES).length;
  return more > 0 ? [...notices, `notice: ${file} has ${more} more like these.`] : notices;
}

function doubtAboutQuoted({ quoted = "", rest = "" }: Record<string, string>): string | undefined {
  const quote = quoted.charAt(0);
  const content = quoted.slice(1, -1);
  const isCut = !/^\s*(?:#|$)/.test(rest) || (rest.includes(quote) && (content.endsWith("\\") || rest.startsWith("#")));
  if (content.includes("\n") && (isCut || /\n(?:export )?[A-Z][A-Z\d_]*=[^=\n]/.test(content)))
    return "The quoted value runs on into later lines, which are not read as variables. Check its closing quote.";
  if (isCut) return `The value ends at its second quote, even after a backslash, and the rest is dropped. ${QUOTE_IT}`;
  if (/^"(?:[a-z]:|\.{1,2}|\\)\\/i.test(quoted) && content.includes("\\n"))
    return "In double quotes, \\n is a line break. Put a path in single quotes.";
  return quote === "'" ? undefined : doubtAboutReference(content);
}

function doubtAboutBare({ gap = "", value = "" }: Record<string, string>): string | undefined {
  if (/^["'`]/.test(value)) return "The quote that opens the value is never closed.";
  if (/^[\u2018\u2019\u201c-\u201e]/.test(value))
    return "Curly quotes are read as part of the value. Use straight ones.";
  const [beforeComment = ""] = `${gap}${value}`.split(/\s#/, 1);
  if (beforeComment.includes("#")) return `The value is cut at #, which starts a comment. ${QUOTE_IT}`;
  return doubtAboutReference(beforeComment);
}

function doubtAboutReference(content: string): string | undefined {
  if (!/\$\{\w+[}:-]/.test(content)) return undefined;
  return "Other variables are not filled in. Write the value out, or put it in single quotes if it is meant as it is.";
}
