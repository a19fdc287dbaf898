import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { locateInstalledDriver } from "@dyd/db/internal";
import type { Terminal } from "../command-line/terminal.ts";
import { failure } from "../common/failure.ts";
import type { CompiledSite } from "../compile/compile-site.ts";
import { ASSETS } from "../host/executable-host.ts";
import { packFiles } from "./pack-files.ts";
import { runTool } from "./run-tool.ts";

/** Node looks for this marker in its own binary to learn that a program has been put in. */
const FUSE = "NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2";

/** Writes a copy of Node with the site inside. The output is replaced in one step, and only on success. */
export async function writeExecutable(
  { site, bundle }: CompiledSite,
  output: string,
  terminal: Terminal,
): Promise<void> {
  const node = process.execPath;
  if (!readFileSync(node).includes(`${FUSE}:0`)) {
    const message = `${node} cannot hold a program: it is a build of Node with a shared library, as Homebrew's is. Use Node from nodejs.org.`;
    throw failure("DYD_NODE_NOT_INJECTABLE", message);
  }
  mkdirSync(dirname(output), { recursive: true });
  const work = mkdtempSync(join(dirname(output), ".dyd-build-"));
  const cleanUp = (): void => rmSync(work, { recursive: true, force: true });
  const interrupted = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
  try {
    const index = await terminal.step("packing static files", () => packFiles(site, join(work, ASSETS.files)));
    writeFileSync(join(work, ASSETS.index), JSON.stringify(index));
    writeFileSync(join(work, ASSETS.sourceMap), bundle.sourceMap);
    copyFileSync(locateInstalledDriver().addon, join(work, ASSETS.addon));
    writeFileSync(join(work, "site.js"), bundle.code);
    await terminal.step("preparing the program", () => writeBlob(node, work));
    const executable = join(work, "executable");
    await terminal.step("writing the executable", () => inject(node, join(work, "blob"), executable));
    renameSync(executable, output);
  } finally {
    process.off("SIGINT", interrupted).off("SIGTERM", interrupted);
    cleanUp();
  }
}

async function writeBlob(node: string, work: string): Promise<void> {
  const assets = Object.fromEntries(Object.values(ASSETS).map((name) => [name, name]));
  const config = { main: "site.js", output: "blob", assets, useCodeCache: true, disableExperimentalSEAWarning: true };
  writeFileSync(join(work, "config.json"), JSON.stringify(config));
  await runTool("Preparing the program", node, ["--experimental-sea-config", "config.json"], work);
}

async function inject(node: string, blob: string, executable: string): Promise<void> {
  const onMac = process.platform === "darwin";
  copyFileSync(node, executable);
  chmodSync(executable, 0o755);
  if (onMac) await runTool("Removing Node's signature", "codesign", ["--remove-signature", executable]);
  const postject = createRequire(import.meta.url).resolve("postject/dist/cli.js");
  const args = [
    postject,
    executable,
    "NODE_SEA_BLOB",
    blob,
    "--sentinel-fuse",
    FUSE,
    "--macho-segment-name",
    "NODE_SEA",
  ];
  await runTool("Putting the site into Node", process.execPath, args);
  if (onMac) await runTool("Signing", "codesign", ["--sign", "-", executable]);
}
