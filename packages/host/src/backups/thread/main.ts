// The program of a backup's thread. It is built as a file of its own.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { type DriverModule, driverFrom, lowerThreadPriority, useSqliteDriver } from "@dyd/db/internal";
import { type FromThread, packError, type ThreadOptions, type ToThread, unpackError } from "./messages.ts";
import { runTask } from "./task.ts";

/** Runs one task. The thread ends when the server has its outcome. */
export async function serve(driver: DriverModule): Promise<void> {
  const { task, addon } = workerData as ThreadOptions;
  const port = parentPort as MessagePort;
  const send = (message: FromThread): void => port.postMessage(message);
  useSqliteDriver(() => driverFrom(driver, addon, () => ""));
  lowerThreadPriority();

  const stopping = new AbortController();
  let snapshot: { resolve(): void; reject(error: Error): void } | undefined;
  await new Promise<void>((begin) => {
    port.on("message", (message: ToThread) => {
      if (message.kind === "begin") begin();
      else if (message.kind === "stop") stopping.abort();
      else if (message.error) snapshot?.reject(unpackError(message.error));
      else snapshot?.resolve();
    });
    send({ kind: "ready" });
  });
  await runTask(task, {
    signal: stopping.signal,
    report: (line, error) => send({ kind: "report", line, error: error === undefined ? undefined : packError(error) }),
    note: (line) => send({ kind: "note", line }),
    copyDatabase: (draft) =>
      new Promise((resolve, reject) => {
        snapshot = { resolve, reject };
        send({ kind: "snapshot", draft });
      }),
  }).then(
    (made) => send({ kind: "done", made }),
    (error) => send({ kind: "failed", error: packError(error) }),
  );
}
