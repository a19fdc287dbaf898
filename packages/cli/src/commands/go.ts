import { COMMANDS, type CommandName, type Outcome } from "../command-line/commands.ts";
import type { Terminal } from "../command-line/terminal.ts";
import type { Invocation } from "../common/flags.ts";

/** The command line of modernc.org/dyd, as a series of this one's commands. */
export async function run({ operands, flags }: Invocation, terminal: Terminal): Promise<Outcome> {
  const perform = async (command: CommandName, commandFlags: Invocation["flags"] = {}): Promise<Outcome> =>
    (await COMMANDS[command].load()).run({ command, operands, flags: commandFlags }, terminal);

  if (flags.modinit) await perform("init", { name: flags.modinit });
  if (flags.htmlfmt) await perform("fmt", { "keep-original": true });
  if (flags.clean) await perform("clean");
  else await perform("generate", { addr: flags.addr });
  return flags.serve ? perform("serve", { addr: flags.addr }) : "done";
}
