// systemd's ways of writing text: unit files, the words of a command line, and environment files.

export interface Setting {
  section: string;
  key: string;
  value: string;
}

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", s: " ", t: "\t", v: "\v" };

export function parseUnit(text: string): Setting[] {
  const settings: Setting[] = [];
  let section = "";
  const joined = text
    .replace(/\r\n/g, "\n")
    .replace(/^[ \t]*[#;].*\n?/gm, "")
    .replace(/\\([\\\n])/g, (pair, next) => (next === "\n" ? " " : pair));
  for (const line of joined.split("\n").map((line) => line.trim())) {
    section = /^\[(.*)\]$/.exec(line)?.[1] ?? section;
    const [, key, value = ""] = /^([\w-]+)\s*=\s*(.*)$/s.exec(line) ?? [];
    if (key) settings.push({ section, key, value });
  }
  return settings;
}

/** The values that count of a setting that adds up. An empty one clears those before it. */
export function valuesOf(settings: Setting[], key: string): string[] {
  const values = settings.filter((setting) => setting.key === key).map(({ value }) => value);
  return values.slice(values.lastIndexOf("") + 1);
}

/** One word of ExecStart, in which systemd fills in and splits nothing. */
export function quoteWord(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  const escaped = word
    .replace(/["\\]/g, "\\$&")
    .replace(/[%$]/g, "$&$&")
    .replace(/[\p{Cc}\u2028\u2029]/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `"${escaped}"`;
}

/** Undoes quotes and backslashes. `%` and `$` are left as they are. */
export function splitWords(line: string): string[] {
  const words = line.match(/(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\.|[^ \t"'\\])+/gs) ?? [];
  return words.map((word) =>
    word
      .replace(/\\.|"((?:\\.|[^"\\])*)"|'((?:\\.|[^'\\])*)'/gs, (whole, double, single) => double ?? single ?? whole)
      .replace(/(?:\\x[\da-fA-F]{2})+|\\u([\da-fA-F]{4})|\\(.)/gs, (whole, code, character) => {
        if (code) return String.fromCharCode(Number.parseInt(code, 16));
        return character
          ? (ESCAPES[character] ?? character)
          : Buffer.from(whole.replaceAll("\\x", ""), "hex").toString();
      }),
  );
}

/** Fills in the `%` specifiers that have a use in the unit of the service `name`. */
export function fillSpecifiers(text: string, name: string): string {
  const folders = { S: "/var/lib", C: "/var/cache", E: "/etc", t: "/run", d: `/run/credentials/${name}.service` };
  const known: Record<string, string> = { ...folders, "%": "%", N: name, p: name, n: `${name}.service` };
  return text.replace(/%(.)/g, (whole, letter) => known[letter] ?? whole);
}

/** The words that a program gets from this ExecStart line. */
export function commandWords(line: string, name: string, variables: NodeJS.Dict<string>): string[] {
  return splitWords(line).flatMap((word) => {
    if (/^\$\w+$/.test(word)) return splitWords(variables[word.slice(1)] ?? "");
    return fillSpecifiers(word, name).replace(/\$(?:\$|\{(\w+)\})/g, (_, variable) =>
      variable ? (variables[variable] ?? "") : "$",
    );
  });
}

export function environmentText(variables: NodeJS.Dict<string>): string {
  return Object.entries(variables)
    .map(([name, value = ""]) => `${name}="${value.replace(/["\\`$]/g, "\\$&")}"\n`)
    .join("");
}

export function parseEnvironment(text: string): Record<string, string> {
  const assignment = /^[ \t]*(\w+)[ \t]*=[ \t]*(?:"((?:\\[\s\S]|[^"\\])*)"|'([^']*)'|((?:\\[\s\S]|[^\\\n])*))/gm;
  const unescaped = (value: string, escapes: RegExp): string =>
    value.replace(escapes, (_, character) => (character === "\n" ? "" : character));
  return Object.fromEntries(
    [...text.matchAll(assignment)].map(([, name, double, single, bare = ""]) => [
      name,
      double === undefined ? (single ?? unescaped(bare.trim(), /\\(.)/gs)) : unescaped(double, /\\(["\\`$\n])/g),
    ]),
  );
}

/** systemd takes neither NUL nor Unicode's noncharacters, however they are written. */
export function canBeWritten(text: string): boolean {
  return !/[\0\p{Noncharacter_Code_Point}\p{Surrogate}]/u.test(text);
}
