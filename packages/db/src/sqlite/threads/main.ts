// What a thread does for the engine: slow statements and backups.
import { serialize } from "node:v8";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { backUp } from "../backup.ts";
import { SqliteConnection } from "../connection.ts";
import { type DriverModule, driverFrom, useSqliteDriver } from "../driver.ts";
import type { BackupRequest, QueryRequest, ThreadOptions, ThreadResponse } from "./messages.ts";
import { lowerThreadPriority } from "./priority.ts";

const BATCH_ROWS = 500;

/** Handles requests one at a time, until it receives null. */
export function serve(driver: DriverModule): void {
  const { path, readonly, addon, setUp } = workerData as ThreadOptions;
  const port = parentPort as MessagePort;
  useSqliteDriver(() => driverFrom(driver, addon, () => ""));
  let connection: SqliteConnection | undefined;

  const runQuery = ({ statement, mode, settings }: QueryRequest): ThreadResponse => {
    connection ??= SqliteConnection.open(path, { readonly, fileMustExist: true }, ({ native }) => native.exec(setUp));
    connection.applySettings(settings);
    const start = performance.now();
    const result = connection.query(statement, mode);
    const ms = performance.now() - start;
    return Array.isArray(result) && result.length > BATCH_ROWS ? { ms, batches: batchesOf(result) } : { ms, result };
  };

  port.on("message", (request: QueryRequest | BackupRequest | null) => {
    if (!request) {
      connection?.native.close();
      return port.close();
    }
    if ("backUpTo" in request) {
      lowerThreadPriority();
      return backUp(path, request.backUpTo).then(
        () => port.postMessage({ ms: 0 }),
        (error: Error & { code?: string }) => port.postMessage({ error, code: error.code }),
      );
    }
    try {
      const response = runQuery(request);
      const batches = ("batches" in response && response.batches) || [];
      port.postMessage(
        response,
        batches.map(({ buffer }) => buffer as ArrayBuffer),
      );
    } catch (error) {
      const { name, message, code } = error as Error & { code: string };
      port.postMessage(name === "SqliteError" ? { sqliteError: { message, code } } : { error });
    }
  });
  port.postMessage("ready");
}

function batchesOf(rows: unknown[]): Uint8Array[] {
  const length = Math.ceil(rows.length / BATCH_ROWS);
  return Array.from({ length }, (_, index) => serialize(rows.slice(index * BATCH_ROWS, (index + 1) * BATCH_ROWS)));
}
