import { execFile } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { ASSETS } from "@dyd/host/internal/command-line";
import { buildSync } from "esbuild";
import { failure } from "../command-line/outcome.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { packageFolder } from "../own-package.ts";
import { writeArchive } from "../packages/carry.ts";
import { type Build, withWorkFolder } from "./build.ts";
import { writeDriverAssets, writeServiceAsset } from "./driver-assets.ts";
import { BLOB_NAME, injectIntoElf } from "./inject-elf.ts";
import { packFiles } from "./pack-files.ts";
import { assetList, servedFiles } from "./served-files.ts";
import { FUSE, type TargetBinaries } from "./target-binaries.ts";
import { tryPackages } from "./try-packages.ts";

/** Writes a copy of Node with the site inside. The output is replaced in one step, and only on success. */
export async function writeExecutable(
  build: Build,
  binaries: TargetBinaries,
  output: string,
  terminal: Terminal,
): Promise<void> {
  const { site, bundle, carried } = build;
  await withWorkFolder(output, async (work) => {
    const index = await terminal.step("packing static files", () =>
      packFiles(servedFiles(site, build.assets), carried.files, join(work, ASSETS.files)),
    );
    writeFileSync(join(work, ASSETS.index), JSON.stringify(index));
    writeFileSync(join(work, ASSETS.assetList), assetList(build.assets));
    writeFileSync(join(work, ASSETS.deferred), bundle.deferred);
    writeFileSync(join(work, ASSETS.sourceMap), bundle.sourceMap);
    const libraries = await writeDriverAssets(binaries.driver, work);
    await writeServiceAsset(binaries.driver, work);
    writeProgram(build, work);
    await terminal.step("preparing the program", () => writeBlob(binaries, work, libraries));
    const executable = join(work, binaries.platform.startsWith("win") ? "site.exe" : "executable");
    await terminal.step("writing the executable", () => inject(binaries, join(work, "blob"), executable));
    if (build.runsHere) await terminal.step("trying the packages", () => tryPackages(build, [executable], work));
    renameSync(executable, output);
  });
  if (binaries.platform.startsWith("darwin") && process.platform !== "darwin") {
    terminal.warn(`macOS runs it only once it is signed. There, run: codesign --force --sign - ${basename(output)}`);
  }
}

/** Writes the executable's main script: the bundle, or if packages are carried, a bootstrap that unpacks them first. */
function writeProgram({ site, bundle, carried }: Build, work: string): void {
  const outfile = join(work, "site.js");
  writeFileSync(carried.files.length > 0 ? join(work, ASSETS.program) : outfile, bundle.code);
  if (carried.files.length === 0) return;
  const index = writeArchive(carried.files, join(work, ASSETS.packages), site.root);
  writeFileSync(join(work, ASSETS.packagesIndex), JSON.stringify(index));
  const entry = join(packageFolder("@dyd/host"), "dist", "carried", "bootstrap.js");
  buildSync({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    minifyWhitespace: true,
    logLevel: "silent",
  });
}

async function writeBlob({ node, hostNode }: TargetBinaries, work: string, libraries: string[]): Promise<void> {
  const assets = Object.fromEntries(
    [...Object.values(ASSETS), ...libraries].filter((name) => existsSync(join(work, name))).map((name) => [name, name]),
  );
  // A code cache is valid only for the Node binary that made it.
  const config = {
    main: "site.js",
    output: "blob",
    assets,
    useCodeCache: node === hostNode,
    disableExperimentalSEAWarning: true,
  };
  writeFileSync(join(work, "config.json"), JSON.stringify(config));
  await runTool("Preparing the program", hostNode, ["--experimental-sea-config", "config.json"], work);
}

async function inject({ node, platform }: TargetBinaries, blob: string, executable: string): Promise<void> {
  if (platform.startsWith("linux") && injectIntoElf(node, blob, executable)) return chmodSync(executable, 0o755);
  const signs = platform.startsWith("darwin") && process.platform === "darwin";
  copyFileSync(node, executable);
  chmodSync(executable, 0o755);
  if (signs) await runTool("Removing Node's signature", "codesign", ["--remove-signature", executable]);
  const postject = join(packageFolder("postject"), "dist", "cli.js");
  const options = ["--sentinel-fuse", FUSE, "--macho-segment-name", "NODE_SEA"];
  await runTool("Putting the site into Node", process.execPath, [postject, executable, BLOB_NAME, blob, ...options]);
  if (signs) await runTool("Signing", "codesign", ["--sign", "-", executable]);
}

/** Runs a program without a shell. If it fails, the build fails with `what` and the program's output. */
async function runTool(what: string, program: string, args: string[], cwd?: string): Promise<void> {
  try {
    await promisify(execFile)(program, args, { cwd });
  } catch (error) {
    const { stdout = "", stderr = "", message } = error as Error & { stdout?: string; stderr?: string };
    throw failure("DYD_BUILD", `${what} failed: ${(stderr || stdout || message).trim()}`);
  }
}
