import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";

/** The installed module that a backup's thread runs. A build bundles it. */
export function backupThreadFile(): string {
  const { resolve } = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  return join(dirname(resolve("@dyd/host/package.json")), "dist", "backups", "thread", "main.js");
}

/** A thread's script, for the SQLite driver whose JavaScript is at `script`. */
export function backupProgramFor(script: string, main = backupThreadFile()): string {
  return `import(${JSON.stringify(pathToFileURL(main))}).then(({ serve }) => serve(require(${JSON.stringify(script)})));`;
}
