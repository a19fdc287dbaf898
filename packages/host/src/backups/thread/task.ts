import { pruneFiles } from "../files/prune.ts";
import { makeBackup } from "../make.ts";
import { openBackupStore } from "../store.ts";
import type { Task } from "./messages.ts";

/** What a task needs from the server. */
export interface TaskHooks {
  signal: AbortSignal;
  report(line: string, error?: unknown): void;
  note(line: string): void;
  /** Writes a checked copy of the database to `draft`. */
  copyDatabase(draft: string): Promise<void>;
}

/** Resolves to the name of the backup, if the task is to make one. */
export async function runTask(task: Task, hooks: TaskHooks): Promise<string | undefined> {
  const { signal, report, note, copyDatabase } = hooks;
  const store = openBackupStore(task.to, task.database);
  if (task.kind === "prune") return void (await pruneFiles(store, report, signal));
  const { database, series, hasLease } = task;
  const files = task.files === undefined ? undefined : { location: task.files, report, note };
  return await makeBackup({ store, database, series, hasLease, files, signal, copyDatabase });
}
