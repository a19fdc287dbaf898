import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Invocation, layoutOf } from "@dyd/host/internal/command-line";
import { failure, type Outcome } from "../command-line/outcome.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { readSite } from "../compile/read-site.ts";
import { Connection, Disconnected } from "../deploy/connection.ts";
import { runInstall } from "../deploy/install.ts";
import { type DeployRequest, deployRequest } from "../deploy/request.ts";
import { PLATFORM_SCRIPT, targetFor } from "../deploy/server-platform.ts";
import { becomeRoot } from "../deploy/sudo.ts";
import { upload } from "../deploy/upload.ts";
import { withWorkFolder } from "../executable/build.ts";
import { buildSite } from "../executable/build-site.ts";
import { cacheFolder } from "../executable/fetch-package.ts";
import type { Target } from "../executable/targets.ts";

export async function run(invocation: Invocation, terminal: Terminal): Promise<Outcome> {
  const request = await deployRequest(invocation);
  const { destination, name } = request;
  // A page with an error is reported before ssh asks for a password.
  readSite(request.folder, {});

  terminal.warn(`connecting to ${destination}`);
  const connection = new Connection(destination);
  let problem = `ssh could not start a shell on ${destination}.`;
  try {
    await connection.answer();
    connection.takeOutput();
    problem = `The connection to ${destination} was lost. Nothing was changed, and the command can be run again.`;
    const target = targetFor(await connection.ask(PLATFORM_SCRIPT), destination);
    await becomeRoot(connection);
    terminal.warn(`building ${name} for ${target}`);
    const executable = await buildExecutable(request, target, terminal);
    await upload(connection, executable, layoutOf(name).executable, terminal);
    terminal.warn(`installing ${name}`);
    return await runInstall(connection, request, terminal);
  } catch (error) {
    throw error instanceof Disconnected ? failure("DYD_SSH", problem + error.message) : error;
  } finally {
    await connection.close();
  }
}

function buildExecutable({ folder, envFile }: DeployRequest, target: Target, terminal: Terminal): Promise<Buffer> {
  // The build is run to try its packages, and /tmp may be noexec.
  return withWorkFolder(join(cacheFolder(), "executable"), async (work) => {
    const output = join(work, "executable");
    // Under a name such as production.txt, the variables would be served as a static file.
    await buildSite({ folder, output, target, exclude: envFile?.path ? [envFile.path] : [] }, terminal);
    return readFileSync(output);
  });
}
