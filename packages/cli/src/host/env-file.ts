import { readFileSync, statSync } from "node:fs";
import { parseEnv } from "node:util";
import { decodeText } from "@dyd/codegen/internal/decode";
import { DydError } from "@dyd/runtime/internal";
import { diagnosticText } from "../common/diagnostic-text.ts";

/** The variables of the `.env` file at `path`, if there is one. */
export function readEnvFile(path: string): NodeJS.Dict<string> {
  // Python's virtual environments are folders of this name.
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return {};
  const decoded = decodeText(readFileSync(path), ".env");
  if ("text" in decoded) return parseEnv(withoutStrayLines(decoded.text.replace(/\r\n?/g, "\n")));
  // Without the line itself, which may hold a secret.
  throw new DydError("DYD_BAD_ENV", diagnosticText({ ...decoded.diagnostic, code: "", sourceLine: undefined }));
}

/** Adds the variables of `.env` in the working directory. Those already set win. */
export function loadEnvFile(): void {
  for (const [name, value] of Object.entries(readEnvFile(".env"))) process.env[name] ??= value;
}

/** Node's parser takes a blank or indented comment line as the start of the next name, and so loses that variable. */
function withoutStrayLines(text: string): string {
  const assignment = /^[ \t]*((?:export )?[\w.-]+)[ \t]*=[ \t]*((?:"[^"]*"|'[^']*'|`[^`]*`)?.*)/gm;
  return [...text.matchAll(assignment)].map(([, name, value]) => `${name}=${value || '""'}\n`).join("");
}
