import { fileURLToPath } from "node:url";
import type { Migration } from "@dyd/db";
import { runDue } from "@dyd/jobs/internal";
import type { App, Job } from "@dyd/runtime";
import {
  accessNotices,
  appOf,
  codeOf,
  createServerState,
  diskFiles,
  type Manifest,
  mountAssets,
  mountManifest,
  preparePasswordChecks,
  type ServerState,
} from "@dyd/runtime/internal";
import { recoverFromKilledRestore } from "./backups/killed-restore.ts";
import { databaseExists, prepareDatabase, runDataCommand } from "./data-commands.ts";
import { current, type Launch } from "./host.ts";
import { runJob, runsJob, warnOfUnknownJobs, warnOfUnqueuedSchedules, watchForNewDatabase } from "./job-commands.ts";
import { inform, setLogFormat } from "./process/output.ts";
import { takePassedSockets } from "./process/passed-sockets.ts";
import { prepareProcess } from "./process/prepare.ts";
import { closeOnSignals, exitProcess } from "./process/shutdown.ts";
import { superviseWorkers } from "./process/supervisor.ts";
import {
  isFirstWorker,
  sendToPrimary,
  shareDatabaseFile,
  type WorkerMessage,
  workerOptions,
  workerRelay,
  workerSequence,
} from "./process/worker.ts";
import { runningVersion, startLine } from "./release/release.ts";
import { optionsLine, TELL_OPTIONS } from "./settings/own-options.ts";
import { type StartOptions, serverSettings } from "./settings/settings.ts";
import { logSlowness } from "./slow/log.ts";
import { standaloneInvocation } from "./standalone-command-line.ts";
import { startListening } from "./start-listening.ts";
import { runStatus } from "./status/run.ts";
import { watched } from "./trial/load.ts";
import { STOP_JOBS_SIGNAL } from "./trial/messages.ts";

/** A site as its generated `dyd.ts` describes it. */
export interface SiteManifest extends Manifest {
  /** The URL of `dyd.ts`, beside which the static files lie. */
  moduleUrl: string;
  addr?: string;
  hasAssets?: boolean;
  jobs?: readonly { job: Job<never>; place: string }[];
  migrations?: readonly Migration[];
}

/** Returned in a process that does not serve, so that the code after `await dydStart()` does not run there. */
const NEVER = new Promise<never>(() => {});

/** The body of `dydStart`: binds the site and resolves to the listening app. */
export async function startSite(manifest: SiteManifest, options: StartOptions = {}): Promise<App> {
  const launch = await (current.launch ?? directLaunch());
  if (process.env[TELL_OPTIONS]) {
    print(optionsLine(options));
    exitProcess(0);
    return NEVER;
  }
  if (launch.invocation.command === "status") {
    launch.started = true;
    await runStatus(launch.invocation, { options, migrations: manifest.migrations ?? [] });
    return NEVER;
  }
  const defaults = { defaultAddr: manifest.addr, isLocal: launch.host.isLocal };
  const given = serverSettings(launch.invocation.flags, process.env, options, defaults);
  const settings = launch.host.adjustSettings?.(given) ?? given;
  launch.started = true;
  if (launch.invocation.command !== "serve" && !runsJob(launch.invocation)) {
    const { app, backups, backupFiles } = settings;
    await runDataCommand(launch.invocation, { ...app, backups, backupFiles }, manifest.migrations ?? [], print);
    exitProcess(0);
    return NEVER;
  }
  if (launch.invocation.command === "serve") setLogFormat(settings.app.log);
  if (!workerOptions) await recoverFromKilledRestore(settings.app.db ?? "dyd.db", inform);
  const nextSequence = workerOptions && workerSequence(workerOptions);
  preparePasswordChecks();
  const server = createServerState(settings.app, {
    ...launch.hooks,
    nextSequence,
    relay: workerOptions && workerRelay,
    startsJobs: true,
  });
  launch.failures = server.failures;
  if (workerOptions) shareDatabaseFile(server.stores.db, workerOptions);
  const { trial } = watched;
  const announce = (url: string): void => {
    if (launch.host.onListening) launch.host.onListening(url, () => runDue(server.jobs.queue));
    // Scripts wait for the first line, so it is the same in every format of the log.
    else print(`listening on ${url}\n${startLine(runningVersion(), settings.app.log)}`);
    void trial?.tell({ step: "listening" });
  };
  const passed = workerOptions?.passed ?? takePassedSockets(settings.domains?.httpAddr);
  if (settings.workers > 1 && !workerOptions && !runsJob(launch.invocation)) {
    announce(await superviseWorkers(settings.workers, launch, passed));
    return NEVER;
  }

  const openFile = launch.host.openFile ?? diskFiles(fileURLToPath(new URL(".", manifest.moduleUrl)));
  mountManifest(server.site, manifest, openFile);
  if (manifest.hasAssets) mountAssets(server.site, launch.host.assets?.() ?? [], openFile);
  const app = appOf(server);
  for (const { job, place } of manifest.jobs ?? []) server.jobs.add(job, place);
  // A full disk can keep a server from starting, and its last rows may be in no backup yet.
  const backUpAndFail = async (error: unknown): Promise<never> => {
    if (settings.backups && codeOf(error) === "DYD_DB_DISK" && !runsJob(launch.invocation)) {
      const { backUpIfDue } = await import("./backups/schedule.ts");
      await backUpIfDue(server, settings.backups, manifest.migrations ?? [], inform);
    }
    throw error;
  };
  const tellOfNewDatabase = runsJob(launch.invocation) ? watchForNewDatabase(server.settings.db) : undefined;
  await prepareDatabase(settings.app.db, {
    db: app.db,
    migrations: manifest.migrations ?? [],
    files: settings.app.files,
    backups: settings.backups,
    isLocal: launch.host.isLocal,
    trial,
    print: inform,
    report: server.failures.report,
  }).catch(backUpAndFail);
  // `setup` may want what the old version holds, such as a port.
  if (trial) await trial.tell({ step: "take-over", alone: false });
  try {
    await options.setup?.(app);
  } catch (error) {
    await backUpAndFail(error);
  }
  if (runsJob(launch.invocation)) {
    closeOnSignals(() => app.close());
    const succeeded = await runJob(server, launch.invocation.operands, print)
      .finally(tellOfNewDatabase)
      .finally(() => app.close());
    exitProcess(succeeded ? 0 : 1);
    return NEVER;
  }
  const startWatchdog = settings.watchdogMs
    ? await (await import("./watchdog/watchdog.ts")).prepareWatchdog(server, settings.watchdogMs)
    : undefined;
  const open = async (): Promise<void> => {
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
      app.onClose(scheduleBackups(server, settings.backups, manifest.migrations ?? [], inform));
    }
    if (workerOptions) {
      process.on("message", (message: WorkerMessage) => message?.dyd === "stop" && stop());
      sendToPrimary({ dyd: "listening", url });
      // Deferred, since the code after dydStart may add listeners too.
      if (workerOptions.death) setImmediate((death) => server.failures.tell(new Error(death)), workerOptions.death);
    } else announce(url);
  };
  if (trial) await (await import("./trial/open.ts")).openAfterTrial(trial, server, open);
  else await open();
  return app;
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

function print(line: string): void {
  process.stdout.write(`${line}\n`);
}

/** Stands in for `launch` when generated files are run directly, without the bundler. */
function directLaunch(): Launch | Promise<never> {
  const invocation = standaloneInvocation(process.argv[1] ?? "main.ts");
  if (!invocation) {
    exitProcess(0);
    return NEVER;
  }
  prepareProcess(invocation);
  return { host: { invocation: () => invocation }, invocation, hooks: {} };
}
