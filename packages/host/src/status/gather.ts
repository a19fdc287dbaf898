import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Migration } from "@dyd/db";
import { isFilePath } from "@dyd/db/internal";
import type { JobCounts } from "@dyd/jobs/internal";
import { printable, resolveSettings } from "@dyd/runtime/internal";
import { journalOf } from "../backups/files/journal-path.ts";
import type { Version } from "../release/release.ts";
import type { ServerSettings } from "../settings/settings.ts";
import { checkBackups } from "./backups.ts";
import { type CertificateSource, checkCertificates } from "./certificates.ts";
import { checkDatabase } from "./database.ts";
import { checkDisks } from "./disks.ts";
import { certificateMemory, type Records, readRecord, recordPath } from "./records.ts";
import type { Problem, Raise, Status } from "./report.ts";
import { sentence } from "./words.ts";

export interface StatusRequest {
  version: Version;
  /** What these leave out is taken from a server's records. */
  settings: Pick<ServerSettings, "app" | "backups" | "domains"> & { tlsFiles: { cert: string } | undefined };
  /** Undefined if they are not known. */
  migrations: readonly Migration[] | undefined;
  /** Whether to look for damage in all of a small SQLite file, which blocks for up to a second. */
  checksPages: boolean;
}

/** Finds out how a site is doing, and changes nothing. What cannot be read becomes a problem, rather than an error. */
export async function gatherStatus({ version, settings, migrations, checksPages }: StatusRequest): Promise<Status> {
  const problems: Problem[] = [];
  const raiseFor =
    (item: Problem["item"]): Raise =>
    (message, advice) =>
      void problems.push({ item, message: printable(sentence(message)), advice: printable(advice) });
  const { db: location, files } = resolveSettings(settings.app);
  const isFile = isFilePath(location);

  const isExpected = settings.app.db !== undefined || Boolean(migrations?.length);
  const request = { location, migrations: migrations ?? [], isExpected, checksPages };
  const { database, contents } = await checkDatabase(request, raiseFor("database"));
  if (isFile && existsSync(journalOf(location)))
    raiseFor("database")("A restore has not finished.", "If none is running, start the site, which settles it.");
  const pending = migrations && contents && checkMigrations(contents.pending, raiseFor("migrations"));
  if (contents) checkJobs(contents.jobs, raiseFor("jobs"));

  const schedule = isFile ? scheduleOf(location, settings) : undefined;
  const folders = [isFile ? dirname(resolve(location)) : ".", files, schedule?.to ?? []].flat().filter(isFilePath);
  const given = givenCertificates(location, settings);
  const source = given ?? readRecord(location, "certificates");
  const ifUnused = given ? "" : `If it is no longer used, delete ${recordPath(location, "certificates")}.`;
  const [disks, backups = null, certificates] = await Promise.all([
    checkDisks(folders, isFile ? Number(database.bytes) : 0, raiseFor("disks")),
    schedule && checkBackups(schedule, database, contents?.series, raiseFor("backups")),
    checkCertificates(source, contents?.certificates, ifUnused, raiseFor("certificates")),
  ]);
  return {
    ok: problems.length === 0,
    version,
    database,
    disks,
    migrations: pending ? { pending } : null,
    backups,
    certificates,
    jobs: contents?.jobs ?? null,
    problems,
  };
}

/** For the place that a server has recorded, its own interval counts, since `status` may not have been given that. */
function scheduleOf(location: string, { backups }: StatusRequest["settings"]): Records["backups"] | undefined {
  const record = readRecord(location, "backups");
  if (!backups) return record;
  const to = isFilePath(backups.to) ? resolve(backups.to) : backups.to;
  const bare = (place: string | undefined): string | undefined => place?.replace(/\/+$/, "");
  return bare(record?.to) === bare(to) ? record : { to, everyMs: backups.everyMs };
}

function givenCertificates(
  location: string,
  { tlsFiles, app, domains }: StatusRequest["settings"],
): CertificateSource | undefined {
  if (tlsFiles) return { file: resolve(tlsFiles.cert), seen: certificateMemory(location, tlsFiles.cert).seen };
  return app.tls ? { pem: String(app.tls.cert) } : domains;
}

function checkMigrations(pending: string[] | Error, raise: Raise): string[] | undefined {
  if (pending instanceof Error) return void raise(pending.message, "The server does not start until then.");
  if (pending.length > 0)
    raise(`Not run yet: ${pending.join(", ")}`, "Run the command migrate, or start this version of the site.");
  return pending;
}

function checkJobs({ failed, late }: JobCounts, raise: Raise): void {
  if (failed > 0)
    raise(
      `${failed} ${failed === 1 ? "job has" : "jobs have"} failed.`,
      "The command jobs lists the ids, and jobs show ID says why. Then run jobs retry, or jobs discard ID.",
    );
  if (late > 0)
    raise(
      `${late} ${late === 1 ? "job is" : "jobs are"} more than a minute late.`,
      "Start a server without --no-jobs. If one runs, the command jobs shows which job needs more concurrency, or its code.",
    );
}
