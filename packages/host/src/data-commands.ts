import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { type Database, type Migration, openDatabase } from "@dyd/db";
import { copyDatabase, endStandIns, isFilePath, isPostgresUrl, needsPgDump, requireDatabase } from "@dyd/db/internal";
import { prepareJobsCopy } from "@dyd/jobs/internal";
import { prepareStoreCopy } from "@dyd/kv/internal";
import type { AppOptions } from "@dyd/runtime";
import { printable, resolveSettings } from "@dyd/runtime/internal";
import { recoverFromKilledRestore } from "./backups/killed-restore.ts";
import type { DataCommandName } from "./command-line/data-command-table.ts";
import { type Invocation, textFlag, UsageError } from "./command-line/flags.ts";
import { listOrRetry } from "./job-commands.ts";
import { type MigrationRun, runMigrations } from "./migrations/run.ts";
import { HAND_OVER_VARIABLE } from "./service/commands/installed.ts";
import type { BackupSettings } from "./settings/backup-settings.ts";

type CommandOptions = AppOptions & { backups?: BackupSettings | undefined; backupFiles?: boolean };

interface CommandContext {
  db: Database;
  location: string;
  operands: string[];
  invocation: Invocation;
  options: CommandOptions;
  migrations: readonly Migration[];
  print(line: string): void;
}

function report(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** `status` is apart from these, since it must neither settle a killed restore nor open the database for writing. */
const ACTIONS: Record<Exclude<DataCommandName, "status">, (context: CommandContext) => Promise<void>> = {
  async migrate({ db, location, options: { files, backups }, migrations, print }) {
    const count = await migrateIfThere({ db, location, files, backups, migrations, print, report });
    if (count === 0) print("no migration to run");
  },
  async backup({ db, location, operands: [file = ""], options, migrations, print }) {
    if (isPostgresUrl(location)) throw needsPgDump();
    if (isFilePath(location)) requireDatabase(location, "DYD_BACKUP");
    const { backUpManually } = await import("./backups/manual.ts");
    const files = options.backupFiles === false ? undefined : resolveSettings(options).files;
    await backUpManually(file, { db, location, files, migrations, print, report });
  },
  async backups({ location, operands: [place = ""], print }) {
    await (await import("./backups/list.ts")).listBackups(place, location, print);
  },
  async restore({ location, operands: [file = ""], invocation, options, migrations, print }) {
    if (isPostgresUrl(location)) throw needsPgDump();
    await (await import("./backups/restore.ts")).restoreFrom(file, location, print, {
      at: textFlag(invocation, "at"),
      migrations,
      files: {
        location: resolveSettings(options).files,
        isWanted: options.backupFiles !== false,
        skipsDamaged: invocation.flags["skip-damaged-files"] === true,
      },
    });
  },
  async "copy-db"({ operands: [from = "", to = ""], migrations, print }) {
    if (!isFilePath(from) || !isPostgresUrl(to))
      throw new UsageError("copy-db takes a SQLite file, then a postgres:// URL.");
    requireDatabase(from, "DYD_COPY");
    const prepareTable: typeof prepareStoreCopy = async (db, name, columns) =>
      (await prepareJobsCopy(db, name)) ?? prepareStoreCopy(db, name, columns);
    const [source, target] = [openDatabase(from), openDatabase(to)];
    try {
      await copyDatabase(source, target, { migrations, prepareTable, report: print });
      print("done: each table listed as copied has the same number of rows on both sides");
    } finally {
      await Promise.all([source.close(), target.close()]);
    }
  },
  jobs: ({ db, location, operands, print }) => listOrRetry(db, location, operands, print),
  sql: async ({ location, invocation }) => (await import("./sql/command.ts")).runSql(location, invocation),
};

/** Whether the database can be opened without creating it. */
export function databaseExists(location: string): boolean {
  return isPostgresUrl(location) || existsSync(location);
}

export async function runDataCommand(
  invocation: Invocation,
  options: CommandOptions,
  migrations: readonly Migration[],
  print: CommandContext["print"],
): Promise<void> {
  const { command, operands } = invocation;
  endStandIns();
  if (process.env[HAND_OVER_VARIABLE])
    return (await import("./service/commands/hand-over.ts")).handOver(options, migrations);
  const { db: location, durability } = resolveSettings(options);
  // The output of sql is for other programs, and without --write it changes nothing.
  if (command !== "sql") await recoverFromKilledRestore(location, print, command === "restore");
  else if (invocation.flags.write) await recoverFromKilledRestore(location, report);
  const db = openDatabase(location, { durability });
  try {
    await ACTIONS[command as keyof typeof ACTIONS]({ db, location, operands, invocation, options, migrations, print });
  } finally {
    await db.close();
  }
}

/**
 * Runs the migrations before a server listens. A configured database is first queried, so that a wrong setting fails at
 * the start, unless the query would create the file.
 */
export async function prepareDatabase(
  configured: string | undefined,
  request: Omit<MigrationRun, "location">,
): Promise<void> {
  if (configured && (!isFilePath(configured) || existsSync(configured) || !existsSync(dirname(configured))))
    await request.db.get("select 1");
  await migrateIfThere({ ...request, location: resolveSettings({ db: configured }).db }).catch((error) => {
    // A site without migrations may never use its database, and the failure costs only the notice about deleted ones.
    if (request.migrations.length > 0) throw error;
  });
}

/** Looking for deleted migrations must not create a database. */
async function migrateIfThere(request: MigrationRun): Promise<number> {
  return request.migrations.length === 0 && !databaseExists(request.location) ? 0 : await runMigrations(request);
}
