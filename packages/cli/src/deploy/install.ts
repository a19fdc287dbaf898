import { INSTALL_FLAGS_VARIABLE } from "@dyd/host/internal/command-line";
import { failure } from "../command-line/outcome.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { type Connection, Disconnected, hostOf } from "./connection.ts";
import type { DeployRequest } from "./request.ts";
import { escapeBytes, quote } from "./shell.ts";

/** Runs the uploaded executable's `install`, passes on what it prints, and resolves to its exit code. */
export async function runInstall(connection: Connection, request: DeployRequest, terminal: Terminal): Promise<number> {
  const { destination, name, serverFlags } = request;
  const isLocalOnly = serverFlags.some((flag) => flag.startsWith("--addr=localhost:"));
  const host = (!isLocalOnly && (await hostOf(destination))) || "localhost";
  connection.onOutput = (line, stream) => {
    if (stream === "stderr") terminal.warn(line);
    else terminal.print(line.replace(/(?<= at https?:\/\/)localhost\b(?!\.)/, () => host));
  };
  const undecided = `The server goes on, and ends with either the new version or the old one. To see which, run there: ${name} --version; systemctl status ${name}; journalctl -u ${name}`;
  const interrupted = (signal: NodeJS.Signals): void => {
    terminal.warn(`Interrupted during install. ${undecided}`);
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
  try {
    return Number(await connection.ask(installScript(request)));
  } catch (error) {
    if (!(error instanceof Disconnected)) throw error;
    throw failure("DYD_SSH", `The connection to ${destination} was lost during install. ${undecided}`);
  } finally {
    process.off("SIGINT", interrupted).off("SIGTERM", interrupted);
  }
}

/**
 * printf and export are part of the shell, so no process has a secret among its arguments. `relay` goes on reading when the
 * connection is gone, so that install never fails to write.
 */
function installScript({ name, serverFlags, envFile }: DeployRequest): string {
  const flags = envFile ? [...serverFlags, "--env-file=-"] : serverFlags;
  return `exec 4<&-
relay() { cat; cat >/dev/null; }
run_install() {
  umask 022
  export ${INSTALL_FLAGS_VARIABLE}=${quote(JSON.stringify(flags))}
  printf %b ${quote(escapeBytes(envFile?.content ?? ""))} |
    "$upload" install --name ${quote(name)} 2>&1 >&3 3>&-
  say $? >&3
}
{ run_install | relay >&2 3>&-; } 3>&1 | relay`;
}
