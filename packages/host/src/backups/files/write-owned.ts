import { open, writeFile } from "node:fs/promises";
import { giveToOwner } from "@dyd/db/internal";
import type { Chunks } from "../chunks.ts";

/** Writes a new file, flushed to disk, for the owner of its folder. */
export async function writeOwned(path: string, data: Uint8Array | Chunks): Promise<void> {
  const handle = await open(path, "wx", 0o600);
  try {
    giveToOwner(path);
    await writeFile(handle, data);
    await handle.sync();
  } finally {
    await handle.close();
  }
}
