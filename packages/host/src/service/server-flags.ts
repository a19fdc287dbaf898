// How a service's flags are kept: in its unit, or if they hold a secret, as variables in a file that is root's alone.
import { maskSecrets } from "@dyd/runtime/internal";
import { type Invocation, parseArguments } from "../command-line/flags.ts";
import { SERVER_FLAGS } from "../command-line/server-flags.ts";

export type ServerFlags = Invocation["flags"];

export function variableOf(flag: string): string {
  return `DYD_${flag.toUpperCase().replaceAll("-", "_")}`;
}

export function splitFlags(flags: ServerFlags): { args: string[]; secrets: Record<string, string> } {
  const entries = Object.entries(flags);
  const secrets = entries.filter(isSecret).map(([flag, value]) => [variableOf(flag), value]);
  return { args: entries.filter((entry) => !isSecret(entry)).flatMap(wordsOf), secrets: Object.fromEntries(secrets) };
}

/** The reverse of `splitFlags`. */
export function joinFlags(args: string[], secrets: NodeJS.Dict<string>): ServerFlags {
  const hidden = Object.keys(SERVER_FLAGS).map((flag) => [flag, secrets[variableOf(flag)]]);
  return { ...Object.fromEntries(hidden.filter(([, value]) => value)), ...parseArguments(args, SERVER_FLAGS).flags };
}

/** The flags of `before` that `after` lacks, as they may be printed. */
export function droppedFlags(before: ServerFlags, after: ServerFlags): string[] {
  return Object.entries(before)
    .filter(([flag]) => after[flag] === undefined)
    .map((entry) => (isSecret(entry) ? `--${entry[0]} ***` : wordsOf(entry).join(" ")));
}

function isSecret([flag, value]: [string, unknown]): boolean {
  if (typeof value !== "string") return false;
  return flag.startsWith("acme-eab-") || /^postgres(?:ql)?:|:\/\/.*@/is.test(value) || maskSecrets(value) !== value;
}

function wordsOf([flag, value]: [string, unknown]): string[] {
  if (value === true) return [`--${flag}`];
  // On its own, such a value would be read as a flag, or by systemd as the end of the command.
  return value === false || /^[-;]/.test(String(value)) ? [`--${flag}=${value}`] : [`--${flag}`, String(value)];
}
