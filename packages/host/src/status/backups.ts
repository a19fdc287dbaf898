import { seriesOfFile } from "../backups/full-disk.ts";
import { isPossible, readHistory } from "../backups/history.ts";
import { openBackupStore } from "../backups/store.ts";
import { withinDeadline } from "./deadline.ts";
import { type Records, recordPath } from "./records.ts";
import type { BackupStatus, DatabaseStatus, Raise } from "./report.ts";
import { serviceStatus } from "./service.ts";
import { formatMoment, formatSpan, isoTime } from "./words.ts";

/** A backup is late after half an interval more, within these bounds, since making one takes time. */
const MIN_GRACE_MS = 60_000;
const MAX_GRACE_MS = 3_600_000;

export async function checkBackups(
  { to, everyMs, failure }: Records["backups"],
  database: DatabaseStatus,
  storedSeries: string | undefined,
  raise: Raise,
): Promise<BackupStatus> {
  const { location, state } = database;
  const status: BackupStatus = { to, everySeconds: everyMs / 1000, newest: null, failure: null };
  const listing = await withinDeadline(to, (async () => await readHistory(openBackupStore(to, location)))()).catch(
    (error: Error) => error,
  );
  const backups = listing instanceof Error ? [] : listing.backups;
  // Another database's backups do not protect this one. Where that cannot be told, the newest of all is shown.
  const own = state === "ok" ? (storedSeries ?? seriesOfFile(location)) : undefined;
  const newest = backups.find(({ series }) => own === undefined || series === own);
  const age = newest ? Math.max(0, Date.now() - newest.time) : 0;
  if (newest) status.newest = { name: newest.name, time: isoTime(newest.time), ageSeconds: Math.round(age / 1000) };
  if (failure) status.failure = { time: isoTime(failure.time), cause: failure.cause };

  const ifUnwanted = `If backups are no longer wanted, delete ${recordPath(location, "backups")}.`;
  const service = serviceStatus();
  const startServer = service
    ? `The service must be running, and installed with --backup-to. If it is, read journalctl -u ${service.name}. ${ifUnwanted}`
    : `Start the server with --backup-to, or read its log if it runs. ${ifUnwanted}`;
  if (failure)
    raise(
      `The backup failed at ${formatMoment(failure.time)}: ${failure.cause}`,
      `Mend that. A running server then tries again by itself, and at once if it is restarted. ${ifUnwanted}`,
    );
  else if (listing instanceof Error)
    raise(
      `The backups in ${to} cannot be listed: ${listing.message}`,
      `Check the place, and ${service ? "the service's" : "run status as the site's user and with its"} variables. ${ifUnwanted}`,
    );
  else if (state === "missing" && newest)
    raise(`${to} holds backups of a database that is missing.`, `To bring it back, run the command restore ${to}`);
  else if (state !== "ok") return status;
  else if (!newest && backups.length > 0)
    raise(
      `${to} holds only the backups of another database.`,
      `If this one took the place of a lost one, stop the site and run the command restore ${to}. Otherwise start the server with --backup-to.`,
    );
  else if (!newest) raise(`There is no backup in ${to}.`, startServer);
  else if (!isPossible(newest.time))
    raise(`The newest backup is dated ${isoTime(newest.time)}.`, "Set the clock right, and make a backup.");
  else if (age > everyMs + Math.min(Math.max(everyMs / 2, MIN_GRACE_MS), MAX_GRACE_MS))
    raise(`The newest backup is ${formatSpan(age)} old, and one is due every ${formatSpan(everyMs)}.`, startServer);
  return status;
}
