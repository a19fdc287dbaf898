import type { SqliteConnection } from "./connection.ts";
import { codeOf } from "./failure.ts";

/** Opens a database for reading, also where the disk is full. `open` must run its `pragmas` before anything else. */
export function openEvenIfFull(
  readonly: boolean,
  open: (readonly: boolean, pragmas: string) => SqliteConnection,
): SqliteConnection {
  try {
    return open(readonly, "");
  } catch (error) {
    if (!/^SQLITE_(?:IOERR_SHM|FULL)/.test(codeOf(error))) throw error;
    // There is no room for the -shm file, so nobody else has the database open. A sole user needs no such file.
    return open(false, "pragma locking_mode = exclusive; pragma query_only = on;");
  }
}
