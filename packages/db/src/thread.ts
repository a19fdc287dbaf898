// What a thread runs. It is built on its own, as dist/thread.cjs.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { serveStatement } from "./console/sqlite-thread.ts";
import { type DriverModule, driverFrom, useSqliteDriver } from "./sqlite/driver.ts";
import { serve as serveEngine } from "./sqlite/threads/main.ts";

export function serve(driver: DriverModule): void {
  if (workerData.statement) {
    useSqliteDriver(() => driverFrom(driver, workerData.addon, () => ""));
    serveStatement(parentPort as MessagePort, workerData);
  } else serveEngine(driver);
}
