import { stat, statfs } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { withinDeadline } from "./deadline.ts";
import type { DiskStatus, Raise } from "./report.ts";
import { formatSize } from "./words.ts";

const MIN_FREE_BYTES = 250e6;

/** Checks each disk that holds one of `folders`. A backup or a migration needs room for a copy of the database. */
export async function checkDisks(folders: string[], databaseBytes: number, raise: Raise): Promise<DiskStatus[]> {
  const needed = Math.max(MIN_FREE_BYTES, databaseBytes);
  const measured = await Promise.allSettled(folders.map((folder) => withinDeadline(folder, measure(resolve(folder)))));
  const disks = new Map<number, DiskStatus>();
  for (const result of measured) {
    if (result.status === "rejected") raise(result.reason.message, "Check that the disk is mounted, and works.");
    if (result.status === "rejected" || disks.has(result.value.device)) continue;
    const { device, hasInodes, ...disk } = result.value;
    disks.set(device, disk);
    if (disk.freeBytes < needed)
      raise(
        `${disk.path} has only ${formatSize(disk.freeBytes)} free.`,
        `Make room for at least ${formatSize(needed)}.`,
      );
    else if (!hasInodes) raise(`${disk.path} has run out of inodes.`, "Delete files that are not needed.");
  }
  return [...disks.values()];
}

/** A folder that is not there yet will be on the disk of the nearest one that is. */
async function measure(path: string): Promise<DiskStatus & { device: number; hasInodes: boolean }> {
  try {
    const [{ dev }, { bavail, blocks, bsize, files, ffree }] = await Promise.all([stat(path), statfs(path)]);
    // Some file systems have no fixed number of inodes, and report none.
    const hasInodes = files === 0 || ffree > 0;
    return { path, freeBytes: bavail * bsize, totalBytes: blocks * bsize, device: dev, hasInodes };
  } catch (error) {
    if (path === dirname(path)) throw error;
    return await measure(dirname(path));
  }
}
