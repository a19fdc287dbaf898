import { type Raw, raw } from "dyd";
import highlighter from "highlight.js/lib/core";
import bash from "highlight.js/lib/languages/bash";
import ini from "highlight.js/lib/languages/ini";
import nginx from "highlight.js/lib/languages/nginx";
import sql from "highlight.js/lib/languages/sql";
import typescript from "highlight.js/lib/languages/typescript";
import xml from "highlight.js/lib/languages/xml";

for (const [name, language] of Object.entries({ bash, ini, nginx, sql, typescript, xml }))
  highlighter.registerLanguage(name, language);
highlighter.registerLanguage("page", () => ({
  subLanguage: "xml",
  contains: [{ begin: /<\?=?/, end: /\?>/, beginScope: "delimiter", endScope: "delimiter", subLanguage: "typescript" }],
}));

/** The highlighter escapes what it is given. Code in a language that it does not know stays a string, and so is escaped too. */
export function highlighted(code: string, language = ""): Raw | string {
  if (!highlighter.getLanguage(language)) return code;
  return raw(highlighter.highlight(code, { language: language === "html" ? "page" : language }).value);
}
