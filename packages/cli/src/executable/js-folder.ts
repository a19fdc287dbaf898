import { copyFileSync, existsSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { DriverFiles } from "@dyd/db/internal";
import { ASSETS, ASSETS_FOLDER } from "@dyd/host/internal/command-line";
import { type Build, withWorkFolder } from "./build.ts";
import { writeDriverAssets } from "./driver-assets.ts";
import { assetList, servedFiles } from "./served-files.ts";
import { tryPackages } from "./try-packages.ts";

export const SERVER_SCRIPT = "server.mjs";

/** Writes the script and its assets into `output`. Whatever else is there, such as a database, stays. */
export function writeJsFolder(build: Build, driver: DriverFiles, output: string): Promise<void> {
  const { site, bundle, carried } = build;
  return withWorkFolder(join(output, SERVER_SCRIPT), async (work) => {
    const assets = join(work, ASSETS_FOLDER);
    mkdirSync(assets);
    for (const { source, path, read } of servedFiles(site, build.assets)) {
      const copy = join(assets, ASSETS.files, source);
      mkdirSync(dirname(copy), { recursive: true });
      if (path) copyFileSync(path, copy);
      else writeFileSync(copy, read());
    }
    for (const { path, executable, read } of carried.files) {
      const copy = join(assets, ASSETS.packages, path);
      mkdirSync(dirname(copy), { recursive: true });
      writeFileSync(copy, read(), { mode: executable ? 0o755 : 0o644 });
    }
    writeFileSync(join(assets, ASSETS.assetList), assetList(build.assets));
    writeFileSync(join(assets, ASSETS.deferred), bundle.deferred);
    writeFileSync(join(assets, ASSETS.sourceMap), bundle.sourceMap);
    await writeDriverAssets(driver, assets);
    writeFileSync(join(work, SERVER_SCRIPT), bundle.code);
    if (build.runsHere) tryPackages(build, [process.execPath, join(work, SERVER_SCRIPT)], work);
    if (existsSync(join(output, ASSETS_FOLDER))) renameSync(join(output, ASSETS_FOLDER), join(work, "replaced"));
    for (const name of [ASSETS_FOLDER, SERVER_SCRIPT]) renameSync(join(work, name), join(output, name));
  });
}
