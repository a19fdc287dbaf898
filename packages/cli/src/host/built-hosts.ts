import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { PostgresLoader, SqliteDriver } from "@dyd/db/internal";
import { DydError, diskFiles, type FileSource } from "@dyd/runtime/internal";
import { loadAddon } from "./addon.ts";
import type { Host } from "./host.ts";
import { ownInvocation } from "./own-command-line.ts";
import { packedFiles } from "./packed-files.ts";

/** The names of what a build holds beside its script. */
export const ASSETS = { files: "files", index: "index", sourceMap: "source-map", addon: "sqlite.node" };
/** Where `build --js` puts them. */
export const ASSETS_FOLDER = "dyd-assets";

/** The drivers' JavaScript is in the bundle, and runs on demand. */
interface BundledDrivers {
  sqlite(): SqliteDriver;
  postgres: PostgresLoader;
}

export function executableHost(drivers: BundledDrivers): Host {
  const { getAsset, getRawAsset } = process.getBuiltinModule("node:sea");
  const bytesOf = (name: string): Uint8Array => new Uint8Array(getRawAsset(name) as ArrayBuffer);
  let open: ((source: string) => FileSource) | undefined;
  return {
    ...builtHost(process.execPath, drivers, (dataFolder) => loadAddon(bytesOf(ASSETS.addon), dataFolder)),
    sourceMap: () => getAsset(ASSETS.sourceMap, "utf8"),
    openFile: (source) =>
      (open ??= packedFiles(bytesOf(ASSETS.files), JSON.parse(getAsset(ASSETS.index, "utf8"))))(source),
  };
}

/** `oldestNode` is the major version below which the addon would crash rather than refuse to load. */
export function folderHost(drivers: BundledDrivers, script: string, oldestNode: number): Host {
  const asset = (name: string): string => join(dirname(script), ASSETS_FOLDER, name);
  const load = (): unknown => {
    const module = { exports: {} };
    try {
      if (Number.parseInt(process.versions.node, 10) < oldestNode) throw new Error(`it needs Node ${oldestNode}`);
      process.dlopen(module, asset(ASSETS.addon));
      return module.exports;
    } catch (error) {
      const { platform, arch, version } = process;
      const message = `SQLite's addon does not suit Node ${version} on ${platform}-${arch}. Build with that Node, or with --target for Node 22 and later (${(error as Error).message.replace(/\s+/g, " ")}).`;
      throw new DydError("DYD_SQLITE_DRIVER", message);
    }
  };
  return {
    ...builtHost(script, drivers, load),
    sourceMap: () => readFileSync(asset(ASSETS.sourceMap), "utf8"),
    openFile: diskFiles(asset(ASSETS.files)),
  };
}

function builtHost(program: string, drivers: BundledDrivers, addon: (dataFolder: string) => unknown): Host {
  return {
    invocation: () => ownInvocation(program),
    postgresDriver: drivers.postgres,
    sqliteDriver(dataFolder) {
      const nativeBinding = addon(dataFolder);
      return (path, options) => drivers.sqlite()(path, { ...options, nativeBinding });
    },
  };
}
