import { randomInt } from "node:crypto";
import { join } from "node:path";
import { nameOf, OBJECTS } from "@dyd/files/internal";
import { chunksOf } from "../chunks.ts";
import { digestOf, type Entry, parseCopyName } from "./list.ts";
import type { Shelf } from "./shelf.ts";

const MAX_COPIES = 100;
const MAX_BYTES = 64e6;

/**
 * Reads a random few of the copies that earlier backups made in a folder, and writes a damaged one anew from the site's folder.
 * Resolves to the keys of those. The name stays, so the earlier backups are mended too.
 */
export async function mendSomeCopies(
  reused: readonly Entry[],
  versions: Shelf,
  root: string,
  signal: AbortSignal,
): Promise<string[]> {
  const mended: string[] = [];
  const left = [...reused];
  let bytes = 0;
  for (let count = 0; count < MAX_COPIES && left.length > 0; count++) {
    const [{ key, copy, size }] = left.splice(randomInt(left.length), 1) as [Entry];
    if (bytes + size > MAX_BYTES) continue;
    bytes += size;
    const wanted = parseCopyName(copy)?.digest;
    const found = await digestOf(chunksOf(versions.pathOf(copy), signal)).catch(() => undefined);
    signal.throwIfAborted();
    if (found === wanted) continue;
    // The digest is taken after the read, so a file that the site has replaced meanwhile is not stored.
    const source = join(root, OBJECTS, nameOf(key));
    async function* checked(): AsyncGenerator<Uint8Array> {
      yield* chunksOf(source, signal);
      if ((await digestOf(chunksOf(source, signal))) !== wanted) throw new Error("It is another version.");
    }
    await versions.put(copy, checked()).then(
      () => mended.push(key),
      () => {},
    );
  }
  return mended;
}
