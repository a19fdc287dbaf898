import { existsSync } from "node:fs";
import {
  checkOperands,
  closestWord,
  exitCodeFor,
  needsExecutable,
  parseArguments,
  SERVICE_COMMANDS,
  UsageError,
} from "@dyd/host/internal/command-line";
import { COMMAND_NAMES, COMMANDS, type CommandName } from "./command-line/commands.ts";
import { commandHelp, overallHelp } from "./command-line/help.ts";
import { Failure } from "./command-line/outcome.ts";
import { type Streams, Terminal } from "./command-line/terminal.ts";
import { versionText } from "./site-version.ts";

/** Runs one command line. Resolves to the exit code, or to undefined when a server goes on running. */
export async function main(argv: string[], streams: Streams): Promise<number | undefined> {
  const terminal = new Terminal(streams);
  const [name, rest] = splitCommand(argv);
  try {
    if (name === "go") checkFirstWord(rest[0]);
    const command = COMMANDS[name];
    const parsed = parseArguments(rest, command.flags);
    if (parsed.flags.version) terminal.print(versionText({ command: name, ...parsed }, streams.stdout));
    else if (parsed.flags.help) terminal.print(name === "go" ? overallHelp() : commandHelp(name));
    else {
      checkOperands(command.operands, parsed.operands);
      terminal.verbose = parsed.flags.verbose === true;
      const { run } = await command.load();
      const outcome = await run({ command: name, ...parsed }, terminal);
      if (outcome !== "done") return outcome === "running" ? undefined : outcome;
    }
    return 0;
  } catch (error) {
    if (error instanceof UsageError) {
      terminal.warn(`dyd: ${error.message} See dyd ${name === "go" ? "" : `${name} `}--help.`);
      return 2;
    }
    if (error instanceof Failure) terminal.report(error.diagnostics);
    else if (isExplained(error))
      terminal.report([{ severity: "error", code: error.code ?? "", message: error.message }]);
    else throw error;
    return exitCodeFor(error);
  }
}

/** Without a command's name, the arguments are the Go original's command line. */
function splitCommand(argv: string[]): [CommandName, string[]] {
  if (argv[0] === "help") return splitCommand([...argv.slice(1), "--help"]);
  const index = argv.findIndex((word) => !["-v", "--verbose", "-h", "--help"].includes(word));
  const word = argv[index] ?? "go";
  if (word === "go" || !Object.hasOwn(COMMANDS, word)) return ["go", argv];
  return [word as CommandName, argv.toSpliced(index, 1)];
}

/** A first word that names no folder was meant as a command. */
function checkFirstWord(word: string | undefined): void {
  if (!word || !/^[a-z][a-z-]*$/i.test(word) || existsSync(word)) return;
  if (Object.hasOwn(SERVICE_COMMANDS, word)) throw needsExecutable(word);
  const guess = /^(?:start|run)$/.test(word) ? "serve" : closestWord(word, COMMAND_NAMES);
  throw new UsageError(`"${word}" is neither a command nor a folder.${guess ? ` Did you mean dyd ${guess}?` : ""}`);
}

/** dyd's own errors and the operating system's say what is wrong. Anything else is a bug, and keeps its stack. */
function isExplained(error: unknown): error is NodeJS.ErrnoException {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return syscall !== undefined || String(code).startsWith("DYD_");
}
