import { existsSync } from "node:fs";
import { scanSite } from "@dyd/codegen";
import { loadEnvFile, runDataCommand, runStatus, runsJob, serverSettings } from "@dyd/host/internal";
import { diagnosticText, type Invocation, versionOf } from "@dyd/host/internal/command-line";
import { Failure, type Outcome } from "../command-line/outcome.ts";
import { Terminal } from "../command-line/terminal.ts";
import { compileSite, runOf } from "../compile/compile-site.ts";
import { isGeneratedFile } from "../compile/generated-files.ts";
import { runSite } from "../compile/run-site.ts";
import { releaseOf } from "../site-version.ts";

/** Cron mails whatever a backup or a status prints, and notices about pages have no bearing on those. Errors are thrown. */
const SILENT = new Terminal({ stdout: { write() {} }, stderr: { write() {} }, env: {} });

/** `migrate`, `backup` and the like, on the site in the current folder. */
export async function run(invocation: Invocation, terminal: Terminal): Promise<Outcome> {
  try {
    return await runCommand(invocation, terminal);
  } catch (error) {
    if (invocation.command !== "status" || !(error instanceof Failure)) throw error;
    // A monitor expects a report, most of all from a site that cannot start.
    const first = error.diagnostics.find(({ severity }) => severity === "error");
    const [loadFailure = ""] = (first ? diagnosticText(first) : error.message).split("\n");
    loadEnvFile((notice) => terminal.warn(notice));
    await runStatus(invocation, { version: versionOf(releaseOf(process.cwd())), loadFailure });
    return "running";
  }
}

async function runCommand(invocation: Invocation, terminal: Terminal): Promise<Outcome> {
  if (runsJob(invocation) || (existsSync("main.ts") && !isGeneratedFile("main.ts"))) {
    // A main.ts may name the database, so it runs as far as `dydStart`, which then does the command.
    const hearsCompiler = terminal.verbose || runsJob(invocation) || invocation.command === "migrate";
    const compiled = await compileSite(process.cwd(), { mode: "function" }, hearsCompiler ? terminal : SILENT);
    runSite(runOf(compiled, invocation));
    return "running";
  }
  // A page that does not compile is no reason to refuse a backup.
  const { migrations, diagnostics } = scanSite(process.cwd());
  const unreadable = diagnostics.filter(
    ({ severity, file }) => severity === "error" && file?.startsWith("migrations/"),
  );
  if (unreadable.length > 0 && !["sql", "jobs"].includes(invocation.command)) throw new Failure(unreadable);
  const notRun = diagnostics.find(({ code }) => code === "DYD_MIGRATION_NOT_RUN");
  if (notRun && invocation.command === "migrate") terminal.print(`notice: ${notRun.message}`);
  loadEnvFile((notice) => terminal.warn(notice));
  if (invocation.command === "status") {
    await runStatus(invocation, { version: versionOf(releaseOf(process.cwd())), migrations });
    return "running";
  }
  const { app, backups, backupFiles } = serverSettings(
    invocation.flags,
    process.env,
    {},
    { isLocal: true, keepsBackups: true },
  );
  await runDataCommand(invocation, { ...app, backups, backupFiles }, migrations, (line) => terminal.print(line));
  return "done";
}
