import type { Migration } from "@dyd/db";
import type { App } from "@dyd/runtime";
import { accessNotices, type ServerState } from "@dyd/runtime/internal";
import { databaseExists } from "./data-commands.ts";
import { warnOfUnknownJobs, warnOfUnqueuedSchedules } from "./job-commands.ts";
import { inform } from "./process/output.ts";
import type { PassedSockets } from "./process/passed-sockets.ts";
import { closeOnSignals } from "./process/shutdown.ts";
import { isFirstWorker, sendToPrimary, type WorkerMessage, workerOptions } from "./process/worker.ts";
import type { ServerSettings } from "./settings/settings.ts";
import { logSlowness } from "./slow/log.ts";
import { startListening } from "./start-listening.ts";
import { STOP_JOBS_SIGNAL } from "./trial/messages.ts";

interface Opening {
  app: App;
  settings: ServerSettings;
  migrations: readonly Migration[];
  passed: PassedSockets;
  announce(url: string): void;
}

/** Resolves to the function that makes a site listen, and starts what runs beside its requests. */
export async function prepareOpening(
  server: ServerState,
  { app, settings, migrations, passed, announce }: Opening,
): Promise<() => Promise<void>> {
  const startWatchdog = settings.watchdogMs
    ? await (await import("./watchdog/watchdog.ts")).prepareWatchdog(server, settings.watchdogMs)
    : undefined;
  return async (): Promise<void> => {
    const { url, stop: stopCertificates } = await startListening(server, settings, passed, inform);
    app.onClose(stopCertificates);
    startWatchdog?.();
    if (settings.slowMs) app.onClose(logSlowness(server, settings.slowMs));
    const stop = closeOnSignals(() => app.close());
    startJobs(server);
    if ((passed.site ?? passed.http) !== undefined) stopJobsOnSignal(server);
    if (isFirstWorker(workerOptions)) for (const notice of accessNotices(server.site, server.settings)) inform(notice);
    if (isFirstWorker(workerOptions)) checkBucket(server);
    if (settings.backups && isFirstWorker(workerOptions)) {
      const { scheduleBackups } = await import("./backups/schedule.ts");
      app.onClose(scheduleBackups(server, settings.backups, migrations, inform));
    }
    if (workerOptions) {
      process.on("message", (message: WorkerMessage) => message?.dyd === "stop" && stop());
      sendToPrimary({ dyd: "listening", url });
      // Deferred, since the code after dydStart may add listeners too.
      if (workerOptions.death) setImmediate((death) => server.failures.tell(new Error(death)), workerOptions.death);
    } else announce(url);
  };
}

function startJobs({ jobs, settings, stores }: ServerState): void {
  if (settings.jobs) jobs.queue.start();
  if (settings.jobs && isFirstWorker(workerOptions)) warnOfUnqueuedSchedules(inform);
  if (!databaseExists(settings.db) || (workerOptions && workerOptions.firstSequence !== 1)) return;
  // Deferred, since the code after dydStart may define jobs too. A database error here costs only the notice.
  setImmediate(() => warnOfUnknownJobs(stores.db, jobs.queue.definitions, inform).catch(() => {}));
}

/** `install` sees that the jobs have ended when the signal is no longer caught. */
function stopJobsOnSignal({ jobs }: ServerState): void {
  const stop = (): void => void jobs.close().finally(() => process.off(STOP_JOBS_SIGNAL, stop));
  process.on(STOP_JOBS_SIGNAL, stop);
}

/**
 * Checks the S3 bucket in the background, since a wrong key or name would otherwise show only at a visitor's upload.
 */
function checkBucket({ settings, stores, failures }: ServerState): void {
  if (!/^s3:/i.test(settings.files)) return;
  stores.files
    .list({ limit: 1 })
    .catch((error: Error) =>
      failures.report(`The files at ${settings.files} cannot be reached: ${error.message}`, error),
    );
}
