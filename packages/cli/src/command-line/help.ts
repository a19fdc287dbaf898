import { columns, flagsHelp, SETTINGS_NOTE } from "@dyd/host/internal/command-line";
import { COMMAND_NAMES, COMMANDS, type CommandName } from "./commands.ts";

export function overallHelp(): string {
  const rows = COMMAND_NAMES.map((name): [string, string] => [synopsis(name), COMMANDS[name].summary]);
  return `dyd compiles a folder of HTML with embedded TypeScript into one executable web server.

Usage: dyd <command> [flags]

Commands:
${columns(rows)}

The path defaults to the current folder. "dyd <command> --help" lists a command's flags; "dyd --version" the version.

Example:
  ${COMMANDS.serve.example}

Without a command, dyd generates, and takes ${COMMANDS.go.summary}:
  ${COMMANDS.go.example}`;
}

export function commandHelp(name: CommandName): string {
  const { summary, flags, example } = COMMANDS[name];
  return `dyd ${name}: ${summary}

Usage: dyd ${synopsis(name)} [flags]

Flags:
${flagsHelp(flags)}
${flags.db && name !== "deploy" ? `\n${SETTINGS_NOTE}\n` : ""}
Example:
  ${example}`;
}

function synopsis(name: CommandName): string {
  return [name, ...COMMANDS[name].operands].join(" ");
}
