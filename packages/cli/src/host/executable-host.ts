import type { PostgresLoader, SqliteDriver } from "@dyd/db/internal";
import type { FileSource } from "@dyd/runtime/internal";
import { loadAddon } from "./addon.ts";
import type { Host } from "./host.ts";
import { ownInvocation } from "./own-command-line.ts";
import { packedFiles } from "./packed-files.ts";

/** The names of what an executable holds beside its script. */
export const ASSETS = { files: "files", index: "index", sourceMap: "source-map", addon: "sqlite-addon" };

/** `loadDriverScript` gives the JavaScript half of better-sqlite3. Both drivers are in the bundle, and run on demand. */
export function executableHost(loadDriverScript: () => SqliteDriver, postgresDriver: PostgresLoader): Host {
  const { getAsset, getRawAsset } = process.getBuiltinModule("node:sea");
  let open: ((source: string) => FileSource) | undefined;
  return {
    invocation: () => ownInvocation(process.execPath),
    sourceMap: () => getAsset(ASSETS.sourceMap, "utf8"),
    postgresDriver,
    sqliteDriver(dataFolder) {
      const nativeBinding = loadAddon(new Uint8Array(getRawAsset(ASSETS.addon) as ArrayBuffer), dataFolder);
      return (path, options) => loadDriverScript()(path, { ...options, nativeBinding });
    },
    openFile(source) {
      open ??= packedFiles(
        new Uint8Array(getRawAsset(ASSETS.files) as ArrayBuffer),
        JSON.parse(getAsset(ASSETS.index, "utf8")),
      );
      return open(source);
    },
  };
}
