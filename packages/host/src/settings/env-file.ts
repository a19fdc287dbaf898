import { readFileSync, statSync } from "node:fs";
import { parseEnv } from "node:util";
import { DydError } from "@dyd/runtime/internal";
import { ASSIGNMENT, doubtsAbout } from "./env-notices.ts";

/** The variables of the `.env` file at `path`, if there is one. `notify` gets a notice for each doubtful line. */
export function readEnvFile(path: string, notify?: (notice: string) => void): NodeJS.Dict<string> {
  // `.env` may be a folder, since Python's virtual environments often have that name.
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return {};
  return parseEnvFile(readFileSync(path), ".env", notify);
}

/** `name` is what messages call the file. */
export function parseEnvFile(bytes: Buffer, name: string, notify?: (notice: string) => void): NodeJS.Dict<string> {
  const text = textOf(bytes, name).replace(/\r\n?/g, "\n");
  if (notify) for (const notice of doubtsAbout(text, name)) notify(notice);
  return parseEnv(withoutStrayLines(text));
}

/** Decodes UTF-8, or UTF-16 with a byte-order mark, which PowerShell writes. */
function textOf(bytes: Buffer, name: string): string {
  const charset = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  try {
    return new TextDecoder(charset, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, "");
  } catch {
    const [before = ""] = new TextDecoder(charset).decode(bytes).split("\uFFFD");
    const lines = before.split(/\r\n?|\n/);
    // The message does not quote the line, which may hold a secret.
    const location = `${name}:${lines.length}:${(lines.at(-1) as string).length + 1}`;
    const message = `${location}: The bytes here are not valid ${charset.toUpperCase()}. Save the file as UTF-8.`;
    throw new DydError("DYD_BAD_ENV", message);
  }
}

/** Adds the variables of `.env` in the working directory. Those already set win. */
export function loadEnvFile(notify?: (notice: string) => void): void {
  for (const [name, value] of Object.entries(readEnvFile(".env", notify))) process.env[name] ??= value;
}

/** Node's parser takes a blank or indented comment line as the start of the next name, and so loses that variable. */
function withoutStrayLines(text: string): string {
  return [...text.matchAll(ASSIGNMENT)].map(({ groups }) => `${groups?.name}=${groups?.value || '""'}\n`).join("");
}
