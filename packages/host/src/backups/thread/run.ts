import { dirname } from "node:path";
import { Worker } from "node:worker_threads";
import { backUpOnThread, locateInstalledDriver, sqliteDriver } from "@dyd/db/internal";
import { current } from "../../host.ts";
import { type FromThread, packError, type Task, type ThreadOptions, type ToThread, unpackError } from "./messages.ts";
import { backupProgramFor } from "./program.ts";
import { runTask, type TaskHooks } from "./task.ts";

/** A small young generation is collected often, which frees the chunks that were copied. */
const LIMITS = { maxYoungGenerationSizeMb: 3 };

/**
 * Runs a task on a thread that lasts as long as the task. On a busy server's own event loop, each of its thousands of
 * steps would wait behind a turn of requests, and make them wait.
 */
export async function runOnThread(task: Task, given: Omit<TaskHooks, "copyDatabase">): Promise<string | undefined> {
  const { signal } = given;
  // The database's thread is started from here, since a process that stops must know whether one is inside SQLite.
  const hooks: TaskHooks = { ...given, copyDatabase: (draft) => backUpOnThread(task.database, draft, signal) };
  const worker = await startThread(task).catch(() => undefined);
  // A program that was bundled without the thread's script, or may start no thread, still gets its backup.
  if (!worker) return await runTask(task, hooks);
  const stop = (): void => worker.postMessage({ kind: "stop" } satisfies ToThread);
  signal.addEventListener("abort", stop);
  if (signal.aborted) stop();
  try {
    return await outcomeOf(worker, hooks);
  } finally {
    signal.removeEventListener("abort", stop);
    await worker.terminate();
  }
}

function startThread(task: Task): Promise<Worker> {
  return new Promise((resolve, reject) => {
    const program = current.launch?.host.backupProgram?.() ?? backupProgramFor(locateInstalledDriver().script);
    const workerData: ThreadOptions = { task, addon: sqliteDriver(dirname(task.database)).addon };
    const worker = new Worker(program, { eval: true, execArgv: [], workerData, resourceLimits: LIMITS });
    worker.on("error", reject).once("exit", reject);
    worker.once("message", () => resolve(worker));
  });
}

function outcomeOf(worker: Worker, { report, note, copyDatabase }: TaskHooks): Promise<string | undefined> {
  const send = (message: ToThread): void => worker.postMessage(message);
  return new Promise((resolve, reject) => {
    worker.on("error", reject).once("exit", () => reject(new Error("Its thread ended.")));
    worker.on("message", (message: FromThread) => {
      if (message.kind === "report") report(message.line, message.error && unpackError(message.error));
      else if (message.kind === "note") note(message.line);
      else if (message.kind === "done") resolve(message.made);
      else if (message.kind === "failed") reject(unpackError(message.error));
      else if (message.kind === "snapshot")
        copyDatabase(message.draft).then(
          () => send({ kind: "snapshot" }),
          (error) => send({ kind: "snapshot", error: packError(error) }),
        );
    });
    send({ kind: "begin" });
  });
}
