// The thread's side of a statement on SQLite.
import { existsSync, statSync } from "node:fs";
import type { MessagePort } from "node:worker_threads";
import type BetterSqlite3 from "better-sqlite3";
import { openSnapshot } from "../sqlite/backup.ts";
import { CONNECTION_PRAGMAS, SqliteConnection } from "../sqlite/connection.ts";
import { codeOf, explain, retryWhileBusy } from "../sqlite/failure.ts";
import { temporaryFolderFor } from "../sqlite/files.ts";
import { giveToOwner } from "../sqlite/owner.ts";
import { needsWrite } from "./refusals.ts";
import { BATCH, type Cell, type ConsoleStatement, type ResultPart } from "./types.ts";

export interface StatementThreadOptions {
  path: string;
  addon: string;
  statement: ConsoleStatement;
}

export type ThreadMessage = ResultPart | { type: "committing" } | { type: "failed"; code: string; message: string };

const PRAGMA = /^(?:explain\s+(?:query\s+plan\s+)?)?pragma\b/i;
/** The pragmas whose argument says what to look at. Any other's is a setting. */
const INSPECTS =
  /^(?:table_(?:x?info|list)|index_(?:x?info|list)|foreign_key_(?:list|check)|(?:integrity|quick)_check)$/;
const ACTS = /^(?:optimize|wal_checkpoint|incremental_vacuum)$/;
const CHANGES_ROWS = /^(?:insert|update|delete|replace|with)\b/i;

export function serveStatement(port: MessagePort, { path, statement }: StatementThreadOptions): void {
  const steps = stepsOf(path, statement);
  port.on("message", async (request: "next" | "close") => {
    if (request === "close") return await steps.return(undefined).finally(() => port.close());
    try {
      port.postMessage((await steps.next()).value);
    } catch (thrown) {
      const isRefused = !statement.write && codeOf(thrown) === "SQLITE_READONLY";
      const error = (isRefused ? needsWrite() : explain(thrown, path)) as Error;
      const code = codeOf(error).startsWith("DYD_") ? codeOf(error) : "DYD_STATEMENT";
      port.postMessage({ type: "failed", code, message: error.message });
    }
  });
}

async function* stepsOf(path: string, statement: ConsoleStatement): AsyncGenerator<ThreadMessage> {
  const hadWal = existsSync(`${path}-wal`);
  const { native } = await (statement.write ? openToWrite(path) : openSnapshot(path));
  try {
    native.exec(`${CONNECTION_PRAGMAS} ${temporaryFolderFor(path)}`);
    yield* statement.write ? write(native, path, statement) : read(native, statement);
  } finally {
    native.close();
    if (!statement.write && !hadWal) removeEmptyWal(path);
  }
}

function openToWrite(path: string): Promise<SqliteConnection> {
  return retryWhileBusy(path, () =>
    SqliteConnection.open(path, { fileMustExist: true }, (opened) => {
      opened.checkFormat(path);
      opened.native.exec("pragma synchronous = full");
    }),
  );
}

/** A read-only connection leaves the -wal and -shm files that it made. One that may write removes them, if it is last. */
function removeEmptyWal(path: string): void {
  if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size !== 0) return;
  try {
    SqliteConnection.open(path, { fileMustExist: true }, ({ native }) => native.pragma("user_version")).native.close();
  } catch {
    // Another process has opened the database meanwhile, and the files are now its own.
  }
}

/** The file is open for reading only. The checks add what would act outside it, such as `vacuum into`. */
function* read(native: BetterSqlite3.Database, { text, masked }: ConsoleStatement): Generator<ThreadMessage> {
  native.pragma("query_only = on");
  const isPragma = PRAGMA.test(masked);
  // Many pragmas act as they are prepared.
  if (isPragma && !pragmaOnlyReads(text, masked)) throw needsWrite("This pragma would change something");
  const prepared = native.prepare(text);
  // SQLite counts the explanation of a write, and asking for the journal mode, as writes.
  if (!prepared.readonly && !isPragma && !/^explain\b/i.test(masked)) throw needsWrite();
  yield* rowsOf(prepared, false);
  yield { type: "done", mayWrite: false, changes: undefined };
}

function pragmaOnlyReads(text: string, masked: string): boolean {
  const argument = masked.search(/[=(]/);
  const end = (argument < 0 ? masked : masked.slice(0, argument)).trimEnd().length;
  const name = /(\w*)\W?$/.exec(text.slice(0, end))?.[1]?.toLowerCase() ?? "";
  return argument < 0 ? !ACTS.test(name) : INSPECTS.test(name);
}

async function* write(
  native: BetterSqlite3.Database,
  path: string,
  statement: ConsoleStatement,
): AsyncGenerator<ThreadMessage> {
  const { text, masked, standsAlone } = statement;
  if (standsAlone) return yield* await retryWhileBusy(path, () => writeAlone(native, statement));
  const prepared = await retryWhileBusy(path, () => native.prepare(text));
  const mayWrite = !prepared.readonly && !/^explain\b/i.test(masked);
  if (mayWrite) await retryWhileBusy(path, () => native.exec("begin immediate"));
  yield* rowsOf(prepared, mayWrite);
  if (!mayWrite) return yield { type: "done", mayWrite, changes: undefined };
  const changes = CHANGES_ROWS.test(masked) ? Number(native.prepare("select changes()").pluck().get()) : undefined;
  yield { type: "committing" };
  await retryWhileBusy(path, () => native.exec("commit"));
  yield { type: "done", mayWrite, changes };
}

/** A pragma or a vacuum. Its few rows are gathered, so that all of it can be tried again. */
function writeAlone(native: BetterSqlite3.Database, { text, masked }: ConsoleStatement): ResultPart[] {
  const into = /^vacuum\b.*?\binto\b/is.exec(masked)?.[0];
  const copy =
    into &&
    native
      .prepare(`select ${text.slice(into.length)}`)
      .pluck()
      .get();
  const isNew = typeof copy === "string" && !existsSync(copy);
  try {
    return [...rowsOf(native.prepare(text), true), { type: "done", mayWrite: true, changes: undefined }];
  } finally {
    if (isNew && existsSync(copy)) giveToOwner(copy);
  }
}

function* rowsOf(prepared: BetterSqlite3.Statement, mayWrite: boolean): Generator<ResultPart> {
  if (!prepared.reader) return void prepared.run();
  yield { type: "columns", names: prepared.columns().map(({ name }) => name), mayWrite };
  let rows: Cell[][] = [];
  let bytes = 0;
  for (const row of prepared.raw().safeIntegers().iterate() as Iterable<Cell[]>) {
    rows.push(row);
    for (const cell of row) bytes += typeof cell === "string" || cell instanceof Uint8Array ? cell.length : 8;
    if (rows.length < BATCH.rows && bytes < BATCH.bytes) continue;
    yield { type: "rows", rows };
    [rows, bytes] = [[], 0];
  }
  if (rows.length > 0) yield { type: "rows", rows };
}
