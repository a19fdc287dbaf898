import { closeSync, existsSync, realpathSync, statSync } from "node:fs";
import { DbError } from "../errors.ts";
import { checkDatabasePath, SqliteConnection } from "./connection.ts";
import { codeOf, retryWhileBusy } from "./failure.ts";
import { isDamage, replaceFile, startsLikeSqlite } from "./files.ts";
import { openEvenIfFull } from "./full-disk.ts";
import { openOwnedFile } from "./owner.ts";
import { requireDatabase } from "./presence.ts";

/**
 * Copies a database into a single file that needs no WAL, and checks the copy before it takes the place of `target`.
 * The check blocks, so a server does this on a thread.
 */
export async function backUp(source: string | SqliteConnection, target: string): Promise<void> {
  checkTarget(target);
  const isFile = typeof source === "string";
  const name = isFile ? source : "The database";
  if (isFile) requireDatabase(source, "DYD_BACKUP");
  if (isFile && existsSync(target) && realpathSync(target) === realpathSync(source)) throw inUse(target);
  await replaceFile(target, async (tempFile) => {
    const mode = isFile ? statSync(source).mode | 0o600 : 0o644;
    closeSync(openOwnedFile(tempFile, mode, statSync(target, { throwIfNoEntry: false })));
    const damage = (await copyPages(source, tempFile)) ?? findDamage(tempFile, name);
    if (damage) throw damaged(name, damage);
    refuseIfEmptied(tempFile, target, name);
  });
}

/** Resolves to the damage that stopped it, if any. */
async function copyPages(source: string | SqliteConnection, copy: string): Promise<string | undefined> {
  try {
    const from = typeof source === "string" ? await openSnapshot(source) : source;
    // Each page is read once, so a cache would only take memory.
    if (from !== source) from.native.pragma("cache_size = 16");
    await from.native.backup(copy).finally(() => from === source || from.native.close());
    return undefined;
  } catch (error) {
    if (isDamage(error) || codeOf(error) === "DYD_DB_CORRUPT") return "SQLite cannot read it";
    throw error;
  }
}

/** Returns what is wrong with a copy, if anything. A sound one is left as a single file. */
export function findDamage(copy: string, name: string): string | undefined {
  try {
    return inspect(copy, (opened) => {
      const integrity = opened.native.pragma("integrity_check(1)", { simple: true });
      if (integrity !== "ok") return String(integrity).replace(/\s+/g, " ");
      opened.checkFormat(name);
      opened.native.pragma("journal_mode = delete");
      return undefined;
    });
  } catch (error) {
    if (isDamage(error)) return (error as Error).message;
    throw error;
  }
}

/** Without a read transaction of its own, the copy would start again at every write and might never end. */
export function openSnapshot(path: string): Promise<SqliteConnection> {
  const open = (readonly: boolean, pragmas: string): SqliteConnection =>
    SqliteConnection.open(path, { readonly, fileMustExist: true }, ({ native }) =>
      native.exec(`${pragmas} begin; select 1 from sqlite_schema`),
    );
  return retryWhileBusy(path, () => openEvenIfFull(true, open));
}

/** Only an earlier backup is replaced. A database that is open, this one included, has a WAL beside it. */
function checkTarget(target: string): void {
  checkDatabasePath(target);
  const size = statSync(target, { throwIfNoEntry: false })?.size;
  const real = size === undefined ? target : realpathSync(target);
  if (existsSync(`${real}-wal`)) throw inUse(target);
  if (size && !startsLikeSqlite(target)) {
    throw new DbError("DYD_BACKUP", `${target} exists and is not an earlier backup. Choose another name.`);
  }
}

/** A database that was lost and made anew is sound, and would yet destroy the only copy of the real one. */
function refuseIfEmptied(copy: string, target: string, name: string): void {
  if (!statSync(target, { throwIfNoEntry: false })?.size || inspect(copy, holdsRows)) return;
  try {
    const origin = inspect(copy, originOf);
    // The same database, whose rows the site has deleted, is backed up as it is.
    if (inspect(target, (earlier) => !holdsRows(earlier) || (origin && origin === originOf(earlier)))) return;
  } catch (error) {
    if (!isDamage(error)) throw error;
  }
  const message = `${name} holds no rows, and ${target} does, so it was not replaced. If the data was lost, restore that file. Otherwise delete it, or choose another name.`;
  throw new DbError("DYD_BACKUP", message);
}

/** dyd's own tables, which any visit may fill, do not count, except for the key/value store. */
function holdsRows({ native }: SqliteConnection): boolean {
  const tables = native.prepare(`select name from pragma_table_list where schema = 'main'
    and type in ('table', 'virtual') and name not glob 'sqlite_*' and name not glob '_litestream_*'
    and (name not glob 'dyd_*' or name = 'dyd_kv')`);
  const names = tables.pluck().all() as string[];
  return names.some((name) => native.prepare(`select 1 from "${name.replaceAll('"', '""')}"`).get());
}

/** When the first migration ran, which tells a database from one that was made anew. */
function originOf({ native }: SqliteConnection): unknown {
  if (!native.prepare("select 1 from sqlite_schema where name = 'dyd_migrations'").get()) return undefined;
  return native.prepare("select applied_at from dyd_migrations order by rowid").pluck().get();
}

function inspect<T>(path: string, read: (opened: SqliteConnection) => T): T {
  const opened = new SqliteConnection(path, { fileMustExist: true });
  try {
    return read(opened);
  } finally {
    opened.native.close();
  }
}

function damaged(name: string, damage: string): DbError {
  const message = `${name} is damaged (${damage}), so no backup was made, and the earlier ones stay. Stop the site and run its command restore with the last good backup. The damaged file is then kept, and sqlite3's .recover may save newer rows from it.`;
  return new DbError("DYD_DB_CORRUPT", message);
}

function inUse(target: string): DbError {
  return new DbError("DYD_BACKUP", `${target} is a database in use. Choose another name.`);
}
