import { basename } from "node:path";
import { checkOperands, flagsHelp, type Invocation, parseArguments } from "../common/flags.ts";
import { HELP_FLAG, SERVER_FLAGS, SETTINGS_NOTE } from "../common/server-flags.ts";
import { workerBrief } from "./worker.ts";

const FLAGS = { ...SERVER_FLAGS, ...HELP_FLAG };

/** Reads the command line of a site that runs by itself. For `--help` it prints the help and returns undefined. */
export function ownInvocation(program: string): Invocation | undefined {
  // A forked worker's arguments are shifted, so it is told its flags instead.
  if (workerBrief) return workerBrief.invocation;
  const { flags, operands } = parseArguments(process.argv.slice(2), FLAGS);
  if (flags.help) return void process.stdout.write(help(basename(program)));
  checkOperands([], operands);
  return { command: "serve", operands, flags };
}

function help(name: string): string {
  return `${name}: a web site built with dyd

Usage: ${name} [flags]

Flags:
${flagsHelp(FLAGS)}

${SETTINGS_NOTE}

Example:
  ${name} --addr :8080
`;
}
