import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Site } from "@dyd/codegen";
import { prepareFile } from "@dyd/runtime/internal";
import { staticSources } from "../compile/read-site.ts";
import type { PackIndex, Span } from "../host/packed-files.ts";

/** As many as Node's thread pool compresses at once. */
const FILES_AT_ONCE = 4;

/** Writes the static files and their compressed forms end to end into `packFile`, and returns where each lies. */
export async function packFiles(site: Site, packFile: string): Promise<PackIndex> {
  let length = 0;
  const append = (bytes: Uint8Array): Span => {
    appendFileSync(packFile, bytes);
    length += bytes.length;
    return [length - bytes.length, length];
  };
  writeFileSync(packFile, "");

  const index: PackIndex = [];
  const sources = staticSources(site);
  for (let first = 0; first < sources.length; first += FILES_AT_ONCE) {
    const batch = sources.slice(first, first + FILES_AT_ONCE).map(async (source) => {
      const bytes = readFileSync(join(site.root, source));
      return { source, bytes, ...(await prepareFile(source, bytes, "thorough")) };
    });
    for (const { source, bytes, hash, encoded } of await Promise.all(batch)) {
      const { br, gzip } = encoded;
      index.push({ source, hash, plain: append(bytes), br: br && append(br), gzip: gzip && append(gzip) });
    }
  }
  return index;
}
