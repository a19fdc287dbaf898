import {
  endStandIns,
  requireDatabase,
  standInForMissingDatabases,
  usePostgresDriver,
  useSqliteDriver,
} from "@dyd/db/internal";
import { codeOf, DydError, ERROR_LISTENER_WAIT_MS, printable } from "@dyd/runtime/internal";
import { exitCodeFor, type Invocation } from "./command-line/flags.ts";
import { needsExecutable, SERVICE_COMMANDS } from "./command-line/service-command-table.ts";
import { current, type Host } from "./host.ts";
import { runsJob } from "./job-commands.ts";
import { outliveOutput, printError, printStartError } from "./process/output.ts";
import { prepareProcess } from "./process/prepare.ts";
import { exitProcess } from "./process/shutdown.ts";
import { describeError, describeStartError, diagnoseError, mapStackTraces } from "./process/stack-traces.ts";
import { type Release, runningVersion, useRelease } from "./release/release.ts";
import { serviceToJoin } from "./service/commands/installed.ts";
import { runStatus } from "./status/run.ts";
import { loadForInstall } from "./trial/load.ts";

/** The first code of a bundle to run. It prepares the process, then loads the site. */
export async function launch(host: Host, loadSite: () => Promise<unknown>, release?: Release): Promise<void> {
  if (release) useRelease(release);
  if (host.sourceMap) mapStackTraces(host.sourceMap);
  if (host.sqliteDriver) useSqliteDriver(host.sqliteDriver);
  if (host.postgresDriver) usePostgresDriver(host.postgresDriver);
  try {
    const invocation = host.invocation();
    if (!invocation) return;
    if (Object.hasOwn(SERVICE_COMMANDS, invocation.command)) return await manageService(host, invocation);
    const service = host.service && serviceToJoin();
    if (service && (await joinService(service, invocation))) return;
    prepareProcess(invocation, host.isLocal);
    keepRunningAfterStrayErrors();
    const { explainFailure: explain, receive } = host;
    const explainFailure = explain && ((error: unknown): string => explain(diagnoseError(error)));
    current.launch = { host, invocation, hooks: { describeError, explainFailure, receive } };
    await loadForInstall(() =>
      mayCreateDatabase(invocation) ? loadSite() : loadWithoutCreating(loadSite, invocation),
    );
    if (invocation.command !== "serve" && !current.launch.started) {
      throw new DydError("DYD_NO_START", `main.ts does not call dydStart, which ${invocation.command} needs.`);
    }
  } catch (error) {
    if (await reportInStatus(error)) return;
    printStartError(describeStartError(error));
    host.onStartFailure?.(diagnoseError(error));
    if (current.launch?.invocation.command === "serve") {
      current.launch.failures?.tell(error);
      await current.launch.failures?.settle(ERROR_LISTENER_WAIT_MS);
    }
    exitProcess(exitCodeFor(error));
  }
}

/** These commands run as root, so they load neither the site's code nor the `.env` of the working directory. */
async function manageService({ service }: Host, invocation: Invocation): Promise<void> {
  if (!service) throw needsExecutable(invocation.command);
  outliveOutput();
  try {
    await service().runServiceCommand(invocation, runningVersion().name);
    exitProcess(0);
  } catch (error) {
    printStartError((error as Error).message);
    exitProcess(exitCodeFor(error));
  }
}

/** Runs a command on the service that this executable is installed as. False if it is not about that service. */
async function joinService(name: string, invocation: Invocation): Promise<boolean> {
  const { isAboutService, runOnService } = await import("./service/commands/run.ts");
  if (!isAboutService(invocation)) return false;
  outliveOutput();
  exitProcess(await runOnService(name, invocation));
  return true;
}

/** A main.ts that uses a failing database stops before `dydStart`, which is when a report is needed most. */
async function reportInStatus(error: unknown): Promise<boolean> {
  const { launch } = current;
  if (launch?.invocation.command !== "status" || launch.started) return false;
  const loadFailure = printable(describeStartError(error)).split("\n")[0] ?? "";
  try {
    await runStatus(launch.invocation, { loadFailure });
    return true;
  } catch {
    // A setting is wrong as well. The first error is printed as for any command.
    return false;
  }
}

function mayCreateDatabase(invocation: Invocation): boolean {
  return invocation.command === "serve" || invocation.command === "migrate" || runsJob(invocation);
}

/** A main.ts, or what it imports, may use a database before `dydStart` gets to the command. */
async function loadWithoutCreating(loadSite: () => Promise<unknown>, { command }: Invocation): Promise<void> {
  standInForMissingDatabases();
  try {
    await loadSite();
  } catch (error) {
    const [missing] = endStandIns();
    // The stand-in has none of the site's tables, and the real cause is that the database is missing.
    if (missing && codeOf(error) === "SQLITE_ERROR") requireDatabase(missing, "DYD_NO_DATABASE");
    if (command === "restore" && !current.launch?.started && codeOf(error) === "DYD_DB_CORRUPT")
      (error as Error).message +=
        " main.ts uses it before dydStart gets to the restore. Move the damaged file away, with any -wal file, and run restore again.";
    throw error;
  }
}

/** One page's forgotten `await` or failing timer must not take the other requests down. */
function keepRunningAfterStrayErrors(): void {
  const report = (kind: string, error: unknown): void => {
    printError(`${kind}: ${describeError(error)}`);
    current.launch?.failures?.tellStray(error);
  };
  process.on("unhandledRejection", (error) => report("unhandled rejection", error));
  process.on("uncaughtException", (error) => report("uncaught exception", error));
  outliveOutput();
}
