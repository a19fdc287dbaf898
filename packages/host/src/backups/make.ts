import { rm } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { backUpOnThread, withDraftFolder } from "@dyd/db/internal";
import { countRows } from "./contents.ts";
import { backUpWithFiles, type FilesToBackUp } from "./files/back-up.ts";
import { enterBackup, type History, readHistory } from "./history.ts";
import { ensureSeriesInCopy } from "./series.ts";
import type { BackupStore } from "./store.ts";
import { chooseWorkFolder } from "./work-folder.ts";

export interface BackupRequest {
  store: BackupStore;
  /** The path of the SQLite file. */
  database: string;
  series: string;
  signal: AbortSignal;
  /** Undefined to leave the stored files out. */
  files?: FilesToBackUp | undefined;
  /** Whether the caller holds the lease, so that no other holder can be at work in the store. */
  hasLease?: boolean;
  /** Writes a checked copy of the database to `draft`, for a caller that cannot start the thread for that. */
  copyDatabase?(draft: string): Promise<void>;
}

/** Takes a snapshot of the database, checks it and publishes it in the store. Resolves to the backup's name. */
export async function makeBackup(request: BackupRequest): Promise<string> {
  const { store, database, series, signal } = request;
  const { copyDatabase = (draft: string) => backUpOnThread(resolve(database), draft, signal) } = request;
  // An older dyd drafts under this name while it holds the lease, and may have been killed.
  if (request.hasLease) await rm(join(store.workFolder, `.dyd-backup-${series}`), { recursive: true, force: true });
  return await withDraftFolder(chooseWorkFolder(store, database), async (folder) => {
    const draft = resolve(folder, "draft.db");
    let history: History;
    let time = 0;
    return await backUpWithFiles(store, request.files, signal, {
      async snapshot() {
        // Read now, so that a slow backup does not count as newer than one that overtook it.
        history = await readHistory(store);
        time = Date.now();
        await copyDatabase(draft).catch((error: Error) => {
          // The draft is gone by the time anyone reads this.
          throw Object.assign(error, { message: error.message.replace(draft, () => dirname(folder)) });
        });
      },
      async publish(prepare) {
        await ensureSeriesInCopy(draft, series);
        const { name, withdraw } = await enterBackup(store, history, { time, series, rows: await countRows(draft) });
        try {
          await prepare(name);
          await store.put(name, draft, signal);
        } catch (error) {
          await withdraw().catch(() => {});
          throw error;
        }
        return name;
      },
    });
  });
}
