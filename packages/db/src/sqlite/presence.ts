import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { DbError } from "../errors.ts";
import { followLinks } from "./owner.ts";

/** While this is set, it collects the paths of the missing databases that were opened. */
let standIns: string[] | undefined;

/** The databases that the site's code opened meanwhile, and that were there. */
const openedEarly: { path: string; close(): Promise<void> }[] = [];

/** SQLite takes a file of no bytes for a new database, and would create a missing one. */
export function isDatabaseFile(path: string): boolean {
  try {
    return statSync(path).size > 0;
  } catch (error) {
    // Opening it names any other cause.
    return !/^E(?:NOENT|NOTDIR)$/.test(String((error as NodeJS.ErrnoException).code));
  }
}

export function requireDatabase(path: string, code: string): void {
  if (isDatabaseFile(path)) return;
  const advice = existsSync(path)
    ? "The file is empty. If it held data, restore a backup."
    : "Run the command in the site's working directory, or give the database's path.";
  throw new DbError(code, `There is no database at ${resolve(path)}. ${advice}`);
}

/**
 * Until `endStandIns`, a database whose file is missing opens in memory, so that a site's code can load for a command
 * that must create nothing.
 */
export function standInForMissingDatabases(): void {
  standIns = [];
}

/** Returns the paths of the databases that were missing. */
export function endStandIns(): string[] {
  const paths = standIns ?? [];
  standIns = undefined;
  return paths;
}

export function needsStandIn(path: string, close: () => Promise<void>): boolean {
  if (!standIns) return false;
  const isMissing = !isDatabaseFile(path);
  if (isMissing) standIns.push(path);
  else openedEarly.push({ path, close });
  return isMissing;
}

/** Closes what the site's code opened of this file while it loaded, which a restore would take for a server. */
export async function closeOpenedEarly(realPath: string): Promise<void> {
  for (const { path, close } of openedEarly) if (followLinks(path) === realPath) await close();
}

/** Closes all that the site's code opened while it loaded. A process that exits with one open leaves its -wal behind. */
export async function closeAllOpenedEarly(): Promise<void> {
  await Promise.allSettled(openedEarly.splice(0).map(({ close }) => close()));
}
