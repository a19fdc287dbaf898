import { basename } from "node:path";
import { DATA_COMMANDS, type DataCommandName, RESTORE_FLAGS, SQL_FLAGS } from "./command-line/data-command-table.ts";
import {
  checkOperands,
  columns,
  flagsHelp,
  type Invocation,
  parseArguments,
  UsageError,
} from "./command-line/flags.ts";
import { HELP_FLAG, SERVER_FLAGS, SETTINGS_NOTE, VERSION_FLAG } from "./command-line/server-flags.ts";
import { INSTALL_FLAGS_VARIABLE, SERVICE_COMMANDS, SERVICE_FLAGS } from "./command-line/service-command-table.ts";
import { closestWord } from "./command-line/suggest.ts";
import { workerOptions } from "./process/worker.ts";
import { describeVersion, runningVersion } from "./release/release.ts";

/** The flags that go only with the commands that list them. */
const COMMAND_FLAGS = { ...RESTORE_FLAGS, ...SQL_FLAGS, ...SERVICE_FLAGS };
const FLAGS = { ...SERVER_FLAGS, ...COMMAND_FLAGS, ...VERSION_FLAG, ...HELP_FLAG };

/** Parses the command line of a site that runs without `dyd`. For `--help` it prints the help and returns undefined. */
export function standaloneInvocation(program: string): Invocation | undefined {
  // A forked worker's arguments are shifted in `process.argv`, so the primary passes it the parsed command line.
  if (workerOptions) return workerOptions.invocation;
  const unlisted = (process.argv[2] === "install" && process.env[INSTALL_FLAGS_VARIABLE]) || "[]";
  const { flags, operands: words } = parseArguments([...process.argv.slice(2), ...JSON.parse(unlisted)], FLAGS);
  const [command = "serve", ...operands] = words;
  if (flags.version) return void process.stdout.write(`${describeVersion(runningVersion())}\n`);
  if (flags.help || command === "help") return void process.stdout.write(help(basename(program)));
  checkOperands(operandsOf(command, flags), operands);
  for (const name of Object.keys(COMMAND_FLAGS).filter((name) => flags[name] !== undefined)) {
    const takers = [
      ...Object.entries(DATA_COMMANDS).filter(([, { flags }]) => flags[name]),
      ...Object.entries(SERVICE_COMMANDS).filter(([, { flags }]) => flags.includes(name)),
    ].map(([taker]) => taker);
    if (!takers.includes(command)) throw new UsageError(`--${name} goes only with ${takers.join(" or ")}.`);
  }
  return { command, operands, flags };
}

function operandsOf(command: string, flags: Invocation["flags"]): string[] {
  if (command === "serve" || Object.hasOwn(SERVICE_COMMANDS, command)) return [];
  if (Object.hasOwn(DATA_COMMANDS, command)) return DATA_COMMANDS[command as DataCommandName].operands;
  if (command.includes("://")) checkOperands([], [command]);
  const guess = closestWord(command, Object.keys({ ...DATA_COMMANDS, ...SERVICE_COMMANDS }));
  const list = Object.keys(flags).findLast((name) => SERVER_FLAGS[name]?.list);
  const advice = guess
    ? ` Did you mean ${guess}?`
    : list
      ? ` Join the values of --${list} with commas, and no space.`
      : "";
  throw new UsageError(`${JSON.stringify(command)} is not a command.${advice}`);
}

function help(name: string): string {
  const commands = Object.entries(DATA_COMMANDS).map(
    ([command, { operands, summary }]) => [[command, ...operands].join(" "), summary] as const,
  );
  return `${name}: a web site built with dyd

Usage: ${name} [command] [flags]

Without a command it serves. The commands are:
${columns([...commands, ...Object.entries(SERVICE_COMMANDS).map(([command, { summary }]) => [command, summary] as const)])}

Flags:
${flagsHelp(FLAGS)}

${SETTINGS_NOTE}

Example:
  ${name} --addr :8080
`;
}
