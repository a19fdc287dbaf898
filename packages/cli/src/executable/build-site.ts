import { relative } from "node:path";
import { locateInstalledDriver } from "@dyd/db/internal";
import type { Terminal } from "../command-line/terminal.ts";
import { type CompiledSite, compileSite } from "../compile/compile-site.ts";
import { readSite } from "../compile/read-site.ts";
import { carry } from "../packages/carry.ts";
import { platformNamed } from "../packages/platform.ts";
import type { Build } from "./build.ts";
import { writeExecutable } from "./executable.ts";
import { fetchOptional } from "./fetch-package.ts";
import { writeJsFolder } from "./js-folder.ts";
import { remainingBytes } from "./pack-files.ts";
import { servedFiles } from "./served-files.ts";
import { pinnedDriver, targetBinaries } from "./target-binaries.ts";
import { HOST, PINNED_ABI, type Target } from "./targets.ts";

export interface BuildRequest {
  folder: string;
  output: string;
  target: Target | undefined;
  /** Whether to write a folder for an installed Node, rather than an executable. */
  js?: boolean;
  /** Files that must not be built in, even if they lie in the site. */
  exclude?: string[];
}

export async function buildSite(
  { folder, output, target, js, exclude = [] }: BuildRequest,
  terminal: Terminal,
): Promise<Build> {
  const scan = {
    exclude: [output, ...exclude].map((path) => relative(folder, path).replaceAll("\\", "/")),
    cache: new Map(),
  };
  const compile = (mode: "module" | "executable", sqliteScript: string): Promise<CompiledSite> =>
    compileSite(folder, { mode, sqliteScript, ...scan }, terminal);

  // Scan first, so that errors in the site are reported before anything is downloaded.
  const site = readSite(folder, scan);
  const withPackages = async (compiled: CompiledSite, name: string, pinned: boolean): Promise<Build> => {
    const { externals } = compiled.bundle;
    const runsHere = name === HOST;
    if (externals.roots.length === 0) return { ...compiled, runsHere, carried: { files: [], summary: [] } };
    const platform = platformNamed(name, HOST, pinned ? PINNED_ABI : undefined);
    const source = {
      siteRoot: site.root,
      platform,
      fetchOptional: (ranges: Record<string, string>) => fetchOptional(ranges, platform, terminal),
    };
    return { ...compiled, runsHere: !platform.isForeign, carried: await carry(externals, source) };
  };
  let build: Build;
  if (js) {
    const driver = target ? await pinnedDriver(target, terminal) : locateInstalledDriver();
    build = await withPackages(await compile("module", driver.script), target ?? HOST, target !== undefined);
    // A build for a target is not run here, since it may need a later Node than this one.
    await writeJsFolder({ ...build, runsHere: !target }, driver, output);
  } else {
    remainingBytes(servedFiles(site));
    const binaries = await targetBinaries(target, terminal);
    build = await withPackages(
      await compile("executable", binaries.driver.script),
      binaries.platform,
      binaries.node !== process.execPath,
    );
    await writeExecutable(build, binaries, output, terminal);
  }
  return build;
}
