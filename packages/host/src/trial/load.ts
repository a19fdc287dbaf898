import { current } from "../host.ts";
import { TRIAL_VARIABLE, UNDO_VARIABLE } from "./messages.ts";
import type { Trial } from "./trial.ts";

/** Set when `install` watches this start. */
export const watched: { trial?: Trial } = {};

/** Calls `loadSite`, which is all that it does unless `install` started this process. */
export function loadForInstall(loadSite: () => Promise<unknown>): Promise<unknown> {
  if (process.env[UNDO_VARIABLE]) return undo();
  return process.env[TRIAL_VARIABLE] && current.launch?.invocation.command === "serve" ? onTrial(loadSite) : loadSite();
}

async function onTrial(loadSite: () => Promise<unknown>): Promise<void> {
  watched.trial = await (await import("./trial.ts")).joinTrial();
  await loadSite();
  watched.trial.markLoaded();
}

/** The site's code stays out of it, since that may be what failed. */
async function undo(): Promise<void> {
  if (!current.launch) return;
  current.launch.started = true;
  await (await import("./migrations.ts")).undoMigrations(current.launch.invocation);
}
