import type { FileSource } from "@dyd/runtime/internal";
import type { Host } from "./host.ts";
import { ownInvocation } from "./own-command-line.ts";
import { packedFiles } from "./packed-files.ts";

/** The names of what an executable holds beside its script. */
export const ASSETS = { files: "files", index: "index", sourceMap: "source-map" };

export function executableHost(): Host {
  const { getAsset, getRawAsset } = process.getBuiltinModule("node:sea");
  let open: ((source: string) => FileSource) | undefined;
  return {
    invocation: () => ownInvocation(process.execPath),
    sourceMap: () => getAsset(ASSETS.sourceMap, "utf8"),
    openFile(source) {
      open ??= packedFiles(
        new Uint8Array(getRawAsset(ASSETS.files) as ArrayBuffer),
        JSON.parse(getAsset(ASSETS.index, "utf8")),
      );
      return open(source);
    },
  };
}
