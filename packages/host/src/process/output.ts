// What the host itself prints. It may have to before there is an app, or in a primary, which serves nothing.
import { printable } from "@dyd/runtime/internal";

let isJson = false;
let ownWrite: typeof process.stdout.write | undefined;

/** Call for a server, once its `--log` is known. What other commands print is for people. */
export function setLogFormat(format: unknown): void {
  isJson = format === "json";
  // Node's own listener prints plain text. It is absent under --no-warnings.
  const printer = isJson && process.listeners("warning").find(({ name }) => name === "onWarning");
  if (printer) process.off("warning", printer).on("warning", ({ name, message }) => warn(`${name}: ${message}`));
}

/** Tells of something that went as it should, on standard output. */
export function inform(message: string): void {
  process.stdout.write(entry("info", message));
}

export function warn(message: string): void {
  process.stderr.write(entry("warn", message));
}

export function printError(message: string): void {
  process.stderr.write(entry("error", message));
}

/** Why a program did not start. Nothing follows it, so its lines need no indent. */
export function printStartError(message: string): void {
  process.stderr.write(entry("error", message, ""));
}

/** Sends what the site's code prints to standard error, where it spoils no JSON, until `restoreOutput`. */
export function divertOutput(): void {
  ownWrite ??= process.stdout.write;
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

export function restoreOutput(): void {
  if (ownWrite) process.stdout.write = ownWrite;
}

/** A closed stdout or stderr is no reason to stop, and reporting the error there would loop. */
export function outliveOutput(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
}

/** Later lines are indented, so that a line break in a message cannot pass for a new entry. */
function entry(level: string, text: string, indent = "  "): string {
  const message = printable(text);
  if (isJson) return `${JSON.stringify({ time: new Date().toISOString(), level, message })}\n`;
  return `${message.replaceAll("\n", `\n${indent}`)}\n`;
}
