import { copyFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type DriverFiles, threadProgramFor } from "@dyd/db/internal";
import { ASSETS, backupThreadFile, serviceProgramFile } from "@dyd/host/internal/command-line";
import { type BuildOptions, build } from "esbuild";
import { libraryFile, libraryScripts } from "../compile/libraries.ts";

const ONE_SCRIPT: BuildOptions = {
  bundle: true,
  platform: "node",
  // Minifying drops esbuild's comments, which would reveal this machine's paths.
  minifyWhitespace: true,
  minifyIdentifiers: true,
  keepNames: true,
  // Native addons that dyd loads itself, or that are optional for these libraries.
  external: ["*.node", "pg-native", "bufferutil", "utf-8-validate"],
  logLevel: "silent",
};

/** Writes SQLite's addon, the scripts of the threads that use it, and the libraries into `folder`. Resolves to the libraries' files. */
export async function writeDriverAssets({ addon, script }: DriverFiles, folder: string): Promise<string[]> {
  copyFileSync(addon, join(folder, ASSETS.addon));
  const stdin = { contents: threadProgramFor(script), resolveDir: dirname(script) };
  await build({ ...ONE_SCRIPT, stdin, outfile: join(folder, ASSETS.thread) });
  const contents = `require(${JSON.stringify(backupThreadFile())}).serve(require(${JSON.stringify(script)}));`;
  await build({
    ...ONE_SCRIPT,
    stdin: { ...stdin, contents },
    // A backup loads none of the libraries.
    external: ["*.node", ...libraryScripts(script).map(([name]) => name)],
    outfile: join(folder, ASSETS.backupThread),
  });
  const writing = libraryScripts(script).map(async ([name, entry]) => {
    await build({ ...ONE_SCRIPT, entryPoints: [entry], outfile: join(folder, libraryFile(name)) });
    return libraryFile(name);
  });
  return await Promise.all(writing);
}

/** Writes the script of `install`, `rollback` and `uninstall` into `folder`. */
export async function writeServiceAsset({ script }: DriverFiles, folder: string): Promise<void> {
  await build({
    ...ONE_SCRIPT,
    entryPoints: [serviceProgramFile()],
    external: ["*.node", ...libraryScripts(script).map(([name]) => name)],
    outfile: join(folder, ASSETS.service),
  });
}
