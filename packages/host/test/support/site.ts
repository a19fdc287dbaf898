import { locateInstalledDriver } from "@dyd/db/internal";
import { onTestFinished } from "vitest";
import { makeFolder } from "../../../../test-support/folder.ts";
import { run } from "../../../../test-support/processes.ts";
import { ANY_PORT, startServer } from "../../../../test-support/servers.ts";
import { backupProgramFor } from "../../src/command-line/index.ts";
import { BACKUP_THREAD, HOST } from "./bundle.ts";

const BACKUP_PROGRAM = JSON.stringify(backupProgramFor(locateInstalledDriver().script, BACKUP_THREAD));

/** A program that runs the statements in `main` as a built site runs its `main.ts`. */
export function program(main) {
  return `import { folderHost, job, launch, startServer } from ${HOST};
const { invocation } = folderHost({}, process.argv[1], 0);
launch({ invocation, backupProgram: () => ${BACKUP_PROGRAM} }, async () => { ${main} });`;
}

/** Starts a server that is stopped with its test. Unlike a kill, that lets it report its coverage. */
export async function startForTest(...command) {
  const server = await startServer(...command);
  onTestFinished(() => server.stop());
  return server;
}

/** A folder whose `server.mjs` is `source`, and the ways to run it there. */
export function siteOf(source, files = {}) {
  const home = makeFolder({ "server.mjs": source, ...files });
  const command = (args, env) => [process.execPath, ["server.mjs", ...args], { cwd: home, env: { ...env } }];
  return {
    home,
    start: (args = [], env = {}) => startForTest(...command([...ANY_PORT, ...args], env)),
    startAsGiven: (args = [], env = {}) => startForTest(...command(args, env)),
    run: (name, args = [], env = {}) => run(...command([name, ...args], env)),
  };
}

export function makeSite(main, files) {
  return siteOf(program(main), files);
}
