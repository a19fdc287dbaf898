import { fileURLToPath } from "node:url";
import type { Migration } from "@dyd/db";
import { runDue } from "@dyd/jobs/internal";
import type { App, Job } from "@dyd/runtime";
import {
  appOf,
  codeOf,
  createServerState,
  diskFiles,
  type Manifest,
  mountAssets,
  mountManifest,
  preparePasswordChecks,
} from "@dyd/runtime/internal";
import { recoverFromKilledRestore } from "./backups/killed-restore.ts";
import { prepareDatabase, runDataCommand } from "./data-commands.ts";
import { current, type Launch } from "./host.ts";
import { runJob, runsJob, watchForNewDatabase } from "./job-commands.ts";
import { prepareOpening } from "./open-site.ts";
import { inform, setLogFormat } from "./process/output.ts";
import { takePassedSockets } from "./process/passed-sockets.ts";
import { prepareProcess } from "./process/prepare.ts";
import { closeOnSignals, exitProcess } from "./process/shutdown.ts";
import { superviseWorkers } from "./process/supervisor.ts";
import { shareDatabaseFile, workerOptions, workerRelay, workerSequence } from "./process/worker.ts";
import { runningVersion, startLine } from "./release/release.ts";
import { optionsLine, TELL_OPTIONS } from "./settings/own-options.ts";
import { type StartOptions, serverSettings } from "./settings/settings.ts";
import { standaloneInvocation } from "./standalone-command-line.ts";
import { runStatus } from "./status/run.ts";
import { watched } from "./trial/load.ts";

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
  const { migrations = [] } = manifest;
  if (process.env[TELL_OPTIONS]) {
    print(optionsLine(options));
    exitProcess(0);
    return NEVER;
  }
  if (launch.invocation.command === "status") {
    launch.started = true;
    await runStatus(launch.invocation, { options, migrations });
    return NEVER;
  }
  const defaults = { defaultAddr: manifest.addr, isLocal: launch.host.isLocal };
  const given = serverSettings(launch.invocation.flags, process.env, options, defaults);
  const settings = launch.host.adjustSettings?.(given) ?? given;
  launch.started = true;
  if (launch.invocation.command !== "serve" && !runsJob(launch.invocation)) {
    const { app, backups, backupFiles } = settings;
    await runDataCommand(launch.invocation, { ...app, backups, backupFiles }, migrations, print);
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
      await backUpIfDue(server, settings.backups, migrations, inform);
    }
    throw error;
  };
  const tellOfNewDatabase = runsJob(launch.invocation) ? watchForNewDatabase(server.settings.db) : undefined;
  await prepareDatabase(settings.app.db, {
    db: app.db,
    migrations,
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
  const open = await prepareOpening(server, { app, settings, migrations, passed, announce });
  if (trial) await (await import("./trial/open.ts")).openAfterTrial(trial, server, open);
  else await open();
  return app;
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
