import { on } from "node:events";
import { dirname, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { DbError } from "../errors.ts";
import { checkDatabasePath } from "../sqlite/connection.ts";
import { sqliteDriver } from "../sqlite/driver.ts";
import { followLinks } from "../sqlite/owner.ts";
import { requireDatabase } from "../sqlite/presence.ts";
import { stopped } from "./refusals.ts";
import type { StatementThreadOptions, ThreadMessage } from "./sqlite-thread.ts";
import type { ConsoleStatement, ResultPart } from "./types.ts";

/** How long a thread gets to close its connection. One that is inside SQLite cannot hear that it should. */
const CLOSE_WAIT_MS = 500;

/** Runs the statement on a thread, which takes one step for each message. */
export async function* runOnSqlite(
  location: string,
  statement: ConsoleStatement,
  signal: AbortSignal,
): AsyncGenerator<ResultPart> {
  requireDatabase(location, "DYD_NO_DATABASE");
  checkDatabasePath(resolve(location));
  const path = followLinks(location);
  const driver = sqliteDriver(dirname(path));
  const workerData: StatementThreadOptions = { path, addon: driver.addon, statement };
  const worker = new Worker(driver.threadProgram(), { eval: true, execArgv: [], workerData });
  const exited = new Promise((resolve) => worker.once("exit", resolve));
  const waiting = new AbortController();
  const stop = (): void => waiting.abort();
  const messages = on(worker, "message", { signal: waiting.signal });
  signal.addEventListener("abort", stop);
  try {
    for (;;) {
      if (signal.aborted) throw stopped(statement.standsAlone);
      worker.postMessage("next");
      let message: ThreadMessage = (await messages.next()).value[0];
      if (message.type === "committing") {
        if (signal.aborted) throw stopped(false);
        // From here on, the caller must hear the outcome.
        signal.removeEventListener("abort", stop);
        worker.postMessage("next");
        message = (await messages.next()).value[0] as Exclude<ThreadMessage, { type: "committing" }>;
      }
      if (message.type === "failed") throw new DbError(message.code, message.message);
      yield message;
      if (message.type === "done") return;
    }
  } catch (error) {
    throw waiting.signal.aborted ? stopped(statement.standsAlone) : error;
  } finally {
    signal.removeEventListener("abort", stop);
    worker.on("error", () => {}).postMessage("close");
    const giveUp = (resolve: (value: unknown) => void): unknown => setTimeout(resolve, CLOSE_WAIT_MS).unref();
    await (waiting.signal.aborted ? Promise.race([exited, new Promise(giveUp)]) : exited);
    worker.unref();
  }
}
