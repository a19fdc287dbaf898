import { existsSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Migration, Queries } from "@dyd/db";
import {
  columnsOf,
  inspectDatabase,
  isFilePath,
  isPostgresUrl,
  pendingMigrations,
  postgresName,
  requireDatabase,
} from "@dyd/db/internal";
import { countJobs, type JobCounts } from "@dyd/jobs/internal";
import { codeOf, DydError } from "@dyd/runtime/internal";
import { withinDeadline } from "./deadline.ts";
import type { DatabaseStatus, Raise } from "./report.ts";
import { serviceStatus } from "./service.ts";

/** A larger file takes too long to read whole. Each backup checks it. */
const MAX_CHECKED_BYTES = 100e6;

const ADVICE: Record<string, string> = {
  DYD_DB_CORRUPT: "Stop the site and run the command restore with the last good backup.",
  DYD_DB_DISK: "Free some space, or check the disk.",
  DYD_DB_BUSY: "Find the process that holds the lock, and end it.",
  DYD_DB_TOO_NEW: "Run the newer version of the site.",
};

/** All that `status` reads from a database. */
export interface Contents {
  /** The files that have not run, or why that cannot be said. */
  pending: string[] | Error;
  jobs: JobCounts;
  series: string | undefined;
  /** The `certificate` and `retries` pairs of `dyd_certificates`, as JSON text. */
  certificates: Map<string, string>;
}

export interface DatabaseRequest {
  location: string;
  migrations: readonly Migration[];
  /** Whether a missing file is a problem. A site that stores nothing has none. */
  isExpected: boolean;
  checksPages: boolean;
}

export async function checkDatabase(
  request: DatabaseRequest,
  raise: Raise,
): Promise<{ database: DatabaseStatus; contents?: Contents }> {
  const { location } = request;
  const engine = isPostgresUrl(location) ? "postgres" : "sqlite";
  const database: DatabaseStatus = { engine, location: nameOf(location), state: "ok", bytes: null };
  if (location === ":memory:") return { database };
  try {
    if (engine === "sqlite") {
      requireDatabase(location, "DYD_NO_DATABASE");
      database.bytes = bytesOf(location);
    }
    const checksPages = request.checksPages && engine === "sqlite" && Number(database.bytes) <= MAX_CHECKED_BYTES;
    const { bytes, ...contents } = await withinDeadline(database.location, read({ ...request, checksPages }));
    return { database: { ...database, bytes: database.bytes ?? bytes }, contents };
  } catch (error) {
    if (codeOf(error) !== "DYD_NO_DATABASE") {
      const access = `Check the path and its permissions${serviceStatus() ? "" : ", and run status as the site's user"}.`;
      const usual = engine === "postgres" ? "Check that it runs, and that --db is right." : access;
      raise((error as Error).message, (engine === "sqlite" && ADVICE[String(codeOf(error))]) || usual);
      return { database: { ...database, state: "failing" } };
    }
    if (existsSync(location)) raise(`${database.location} is empty.`, "If it held data, restore a backup.");
    else if (request.isExpected)
      raise(
        `There is no database at ${database.location}.`,
        `${serviceStatus() ? "" : "Run status in the site's working directory or give --db. "}Start a site that is new, and restore a database that is lost.`,
      );
    return { database: { ...database, state: "missing" } };
  }
}

function nameOf(location: string): string {
  if (isFilePath(location)) return resolve(location);
  if (location === ":memory:") return location;
  if (isPostgresUrl(location)) return postgresName(location);
  // A mistyped URL may hold a password, so it is not repeated.
  throw new DydError("DYD_BAD_SETTING", "A database (--db) is the path of a SQLite file, or a postgres:// URL.");
}

function bytesOf(path: string): number {
  return statSync(path).size + (statSync(`${realpathSync(path)}-wal`, { throwIfNoEntry: false })?.size ?? 0);
}

async function read(request: DatabaseRequest): Promise<Contents & { bytes: number | null }> {
  const { db, close } = await inspectDatabase(request.location);
  try {
    if (request.checksPages) await checkPages(db, request.location);
    const size = db.engine === "postgres" ? await db.get("select pg_database_size(current_database()) as bytes") : {};
    return {
      bytes: size?.bytes ?? null,
      pending: await pendingMigrations(db, request.migrations).catch((error: Error) =>
        codeOf(error) === "DYD_MIGRATION_EDITED" ? error : Promise.reject(error),
      ),
      jobs: await countJobs(db),
      series: (await pairsOf(db, "dyd_backups", "key = 'series'")).get("series"),
      certificates: await pairsOf(db, "dyd_certificates", "key like 'certificate %' or key like 'retries %'"),
    };
  } finally {
    await close();
  }
}

async function checkPages(db: Queries, path: string): Promise<void> {
  const found = String((await db.get("pragma quick_check(1)"))?.quick_check).replace(/\s+/g, " ");
  if (found !== "ok") throw new DydError("DYD_DB_CORRUPT", `${path} is damaged (${found}).`);
}

/** A key/value store would create its table. */
async function pairsOf(db: Queries, table: string, condition: string): Promise<Map<string, string>> {
  if ((await columnsOf(db, table)).size === 0) return new Map();
  const rows = await db.all(`select key, value from ${table} where ${condition} order by key`);
  return new Map(rows.map(({ key, value }) => [key, value]));
}
