import { accessSync, constants, existsSync, realpathSync } from "node:fs";
import type { Queries } from "./api.ts";
import { isPostgresUrl, openDatabase } from "./database.ts";
import type { Engine } from "./engine.ts";
import { DbError } from "./errors.ts";
import { Handle } from "./handle.ts";
import { parsePostgresUrl } from "./postgres/url.ts";
import { checkDatabasePath, SqliteConnection } from "./sqlite/connection.ts";
import { retryWhileBusy } from "./sqlite/failure.ts";
import { openEvenIfFull } from "./sqlite/full-disk.ts";
import { Composer } from "./statement/compose.ts";

export interface Inspection {
  db: Queries;
  close(): Promise<void>;
}

/** Names a PostgreSQL database without its user and password. */
export function postgresName(url: string): string {
  return parsePostgresUrl(url).name;
}

/**
 * Opens an existing database for dyd's own reads. Unlike `openDatabase`, it leaves a SQLite file and its folder as they
 * were. Its SQLite statements block, so it is not for slow ones in a server.
 */
export async function inspectDatabase(location: string): Promise<Inspection> {
  if (isPostgresUrl(location)) {
    const db = openDatabase(location);
    return { db, close: () => db.close() };
  }
  checkDatabasePath(location);
  const connection = await retryWhileBusy(location, () => openWithoutTrace(location));
  const refuse = (): Promise<never> => Promise.reject(new DbError("DYD_DB_ACCESS", `${location} is only being read.`));
  const engine: Engine = {
    dialect: "sqlite",
    query: (statement, mode) => retryWhileBusy(location, () => connection.query(statement, mode)),
    identity: () => connection,
    close: async () => void connection.native.close(),
    batch: refuse,
    lease: refuse,
    backup: refuse,
  };
  return { db: new Handle(engine, new Composer("sqlite"), engine), close: engine.close };
}

/**
 * Any reader creates a missing -wal and -shm, and only a connection that may write removes them as it closes. Where
 * they exist, such a connection would checkpoint, so a read-only one is used.
 */
function openWithoutTrace(path: string): SqliteConnection {
  const hasWal = existsSync(`${realpathSync(path)}-wal`);
  if (!hasWal) refuseUnlessWritable(path);
  const open = (readonly: boolean, pragmas: string): SqliteConnection =>
    SqliteConnection.open(path, { readonly, fileMustExist: true }, (opened) => {
      opened.native.exec(`${pragmas} pragma query_only = on`);
      opened.checkFormat(path);
    });
  return openEvenIfFull(hasWal, open);
}

/** Another user's -wal would stay behind, and keep the owner's server from writing. */
function refuseUnlessWritable(path: string): void {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
  } catch {
    throw new DbError("DYD_DB_ACCESS", `${path} cannot be opened: this user may not write to it.`);
  }
}
