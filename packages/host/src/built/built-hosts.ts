import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type DriverModule, driverFrom, type PostgresLoader, type SqliteDriver } from "@dyd/db/internal";
import { DydError, diskFiles, type FileSource } from "@dyd/runtime/internal";
import type { Host, ServiceProgram } from "../host.ts";
import { standaloneInvocation } from "../standalone-command-line.ts";
import { loadAddon } from "./addon.ts";
import { ASSETS, ASSETS_FOLDER } from "./assets.ts";
import { packedFiles } from "./packed-files.ts";

/** The database drivers' JavaScript, which is in the bundle and is evaluated on first use. */
interface BundledDrivers {
  sqlite(): DriverModule;
  postgres: PostgresLoader;
}

export function executableHost(drivers: BundledDrivers, service?: () => ServiceProgram): Host {
  const { getAsset, getRawAsset } = process.getBuiltinModule("node:sea");
  const bytesOf = (name: string): Uint8Array => new Uint8Array(getRawAsset(name) as ArrayBuffer);
  let open: ((source: string) => FileSource) | undefined;
  const driverAt = (addon: string): SqliteDriver =>
    driverFrom(drivers.sqlite(), addon, () => getAsset(ASSETS.thread, "utf8"));
  return {
    invocation: () => standaloneInvocation(process.execPath),
    ...(service && { service }),
    postgresDriver: drivers.postgres,
    sqliteDriver: (dataFolder) => loadAddon(bytesOf(ASSETS.addon), dataFolder, driverAt),
    backupProgram: () => getAsset(ASSETS.backupThread, "utf8"),
    assets: () => JSON.parse(getAsset(ASSETS.assetList, "utf8")),
    sourceMap: () => getAsset(ASSETS.sourceMap, "utf8"),
    openFile: (source) =>
      (open ??= packedFiles(bytesOf(ASSETS.files), JSON.parse(getAsset(ASSETS.index, "utf8"))))(source),
  };
}

/**
 * The host of a `build --js` folder. Below major version `oldestNode`, the addon would crash rather than fail to load.
 */
export function folderHost(drivers: BundledDrivers, script: string, oldestNode: number): Host {
  const asset = (name: string): string => join(dirname(script), ASSETS_FOLDER, name);
  const sqliteDriver = (): SqliteDriver => {
    try {
      if (Number.parseInt(process.versions.node, 10) < oldestNode) throw new Error(`it needs Node ${oldestNode}`);
      return driverFrom(drivers.sqlite(), asset(ASSETS.addon), () => readFileSync(asset(ASSETS.thread), "utf8"));
    } catch (error) {
      const { platform, arch, version } = process;
      const message = `SQLite's addon does not suit Node ${version} on ${platform}-${arch}. Build with that Node, or with --target for Node 22 and later (${(error as Error).message.replace(/\s+/g, " ")}).`;
      throw new DydError("DYD_SQLITE_DRIVER", message);
    }
  };
  return {
    invocation: () => standaloneInvocation(script),
    postgresDriver: drivers.postgres,
    sqliteDriver,
    backupProgram: () => readFileSync(asset(ASSETS.backupThread), "utf8"),
    assets: () => JSON.parse(readFileSync(asset(ASSETS.assetList), "utf8")),
    sourceMap: () => readFileSync(asset(ASSETS.sourceMap), "utf8"),
    openFile: diskFiles(asset(ASSETS.files)),
  };
}
