import { DydError, resolveSettings } from "@dyd/runtime/internal";
import { type Invocation, textFlag } from "../../command-line/flags.ts";
import { runDataCommand } from "../../data-commands.ts";
import { runStatus } from "../../status/run.ts";
import type { Handed, HandedOptions } from "./hand-over.ts";
import { isLocal, liesIn } from "./places.ts";

/**
 * Runs a command on paths that only root can reach. None of the site's code is loaded, and what it makes in the data folder
 * goes to that folder's owner. `dataFolder` is undefined if the command is about another database than the service's.
 */
export async function finishAsRoot(
  invocation: Invocation,
  { options: given, migrations, env }: Handed,
  dataFolder: string | undefined,
): Promise<void> {
  for (const name of Object.keys(process.env)) if (/^(?:DYD|AWS)_/.test(name)) delete process.env[name];
  for (const [name, value] of Object.entries(env))
    if (/^(?:AWS_|PG|DYD_INTERNAL_SERVICE$)/.test(name)) process.env[name] = value;
  process.umask(0o077);
  if (dataFolder) {
    process.chdir(dataFolder);
    const backups = invocation.command === "migrate" ? given.backups : undefined;
    const { db, files } = resolveSettings(given);
    for (const [flag, place] of Object.entries({ db, files, "backup-to": backups?.to }))
      if (place) refuseIfOutside(dataFolder, flag, place, invocation);
  }
  const options = dataFolder ? given : typedOptions(invocation, given);
  if (invocation.command === "status") await runStatus(invocation, { options, migrations });
  else await runDataCommand(invocation, options, migrations, (line) => process.stdout.write(`${line}\n`));
}

/** Another database must not be mixed with the service's files and backups. */
function typedOptions(invocation: Invocation, { durability, backups }: HandedOptions): HandedOptions {
  const [db, files, to] = ["db", "files", "backup-to"].map((name) => textFlag(invocation, name));
  const backupFiles = invocation.flags["no-backup-files"] !== true;
  return { db, files, durability, backups: to && backups ? { ...backups, to } : undefined, backupFiles };
}

/** The site can write its own `.env` and make links, and must not thereby choose what root replaces. */
function refuseIfOutside(dataFolder: string, flag: string, place: string, { flags }: Invocation): void {
  if (!isLocal(place) || liesIn(dataFolder, place) || (place.startsWith("/") && flags[flag] === place)) return;
  const message = `The site's setting for --${flag}, ${place}, leads out of ${dataFolder}. If that is meant, give its whole path with --${flag}. Nothing was changed.`;
  throw new DydError("DYD_BAD_SETTING", message);
}
