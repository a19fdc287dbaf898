import { type Invocation, parseArguments, textFlag, UsageError } from "../../command-line/flags.ts";
import { SERVER_FLAGS } from "../../command-line/server-flags.ts";
import { runsJob } from "../../job-commands.ts";
import { TELL_OPTIONS } from "../../settings/own-options.ts";
import type { ServiceStatus } from "../../status/report.ts";
import { type Layout, layoutOf } from "../layout.ts";
import { unitProperties } from "../systemctl.ts";
import { finishAsRoot } from "./as-root.ts";
import { type Outcome, runInSandbox } from "./child.ts";
import { excludeInstalls, refuseIfServing, waitForInstall } from "./guards.ts";
import { STATE_VARIABLE } from "./installed.ts";
import { anchorPaths, belongsTo, isLocal, liesIn } from "./places.ts";
import { openSandbox } from "./sandbox.ts";

/** These need only the site's options and migrations, so they can go on without its code. */
const WITHOUT_SITE = ["status", "backup", "backups", "restore", "migrate", "copy-db", "sql", "jobs"];

interface Task {
  invocation: Invocation;
  /** Whether it is about the service's own data, rather than a database that `--db` names. */
  isOwn: boolean;
  /** Whether a path was typed that the service's user cannot reach. */
  needsRoot: boolean;
}

/** Whoever names a database may serve it by hand, and needs no rights for it beyond their own. */
export function isAboutService({ command, flags }: Invocation): boolean {
  // install asks the site for its options, in an empty folder.
  if (process.env[TELL_OPTIONS]) return false;
  return flags.db === undefined || (command !== "serve" && process.geteuid?.() === 0);
}

/** Runs a command of an installed executable on its service, and resolves to the exit code. */
export async function runOnService(name: string, typed: Invocation): Promise<number> {
  const { command } = typed;
  if (command === "serve")
    throw new UsageError(
      `${name} is installed as a service: systemctl start ${name} starts it, and ${name} status reports on it. To serve another database by hand, name it with --db.`,
    );
  if (process.geteuid?.() !== 0)
    throw new UsageError(
      `${name} is installed as a service, whose data only root can reach. Run: sudo ${name} ${command} …`,
    );

  const layout = layoutOf(name);
  if (["sql", "jobs", "backup"].includes(command)) await waitForInstall(layout);
  const sandbox = openSandbox(name);
  let task: Task;
  let outcome: Outcome;
  try {
    task = planTask(layout, typed, parseArguments(sandbox.args, SERVER_FLAGS).flags);
    if (task.isOwn && (command === "restore" || command === "migrate")) excludeInstalls(layout);
    if (task.isOwn && command === "restore") refuseIfServing(name, typed);
    const variables: Record<string, string> = task.isOwn ? { [STATE_VARIABLE]: JSON.stringify(statusOf(name)) } : {};
    outcome = await runInSandbox(sandbox, task.invocation, variables, task.needsRoot);
  } finally {
    sandbox.close();
  }
  const { code, signal, answer } = outcome;
  // A shell's loop stops only if the command itself dies of the signal.
  if (signal) process.kill(process.pid, signal);
  if (code !== 0) return code ?? 1;
  if (answer) await finishAsRoot(task.invocation, JSON.parse(answer), task.isOwn ? layout.data : undefined);
  if (task.isOwn && command === "restore") process.stdout.write(`start the site with: systemctl start ${name}\n`);
  return 0;
}

function planTask({ data }: Layout, typed: Invocation, remembered: Invocation["flags"]): Task {
  const { invocation, paths } = anchorPaths(typed);
  const db = textFlag(invocation, "db");
  const isOwn = db === undefined || db === remembered.db || !isLocal(db) || liesIn(data, db);
  const canLeaveSite = WITHOUT_SITE.includes(typed.command) && !runsJob(typed);
  if (!isOwn && !canLeaveSite)
    throw new UsageError(`This runs the site's code as its own user, so --db must lie in ${data}.`);
  return {
    invocation: isOwn ? { ...invocation, flags: { ...remembered, ...invocation.flags } } : invocation,
    isOwn,
    needsRoot: canLeaveSite && !paths.every((path) => belongsTo(data, path)),
  };
}

function statusOf(name: string): ServiceStatus {
  const { ActiveState, SubState } = unitProperties(`${name}.service`, "ActiveState", "SubState");
  if (ActiveState === "failed" || SubState.startsWith("auto-restart")) return { name, state: "failed" };
  if (ActiveState === "activating") return { name, state: "starting" };
  return { name, state: ActiveState === "active" ? "running" : "stopped" };
}
