import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Database, type Migration, migrate, openDatabase } from "@dyd/db";
import { isFilePath, restoreFile } from "@dyd/db/internal";
import type { AppOptions } from "@dyd/runtime";
import { DydError, resolveSettings } from "@dyd/runtime/internal";
import type { DataCommandName } from "../common/data-command-table.ts";
import type { Invocation } from "../common/flags.ts";

interface Job {
  db: Database;
  location: string;
  operands: string[];
  migrations: readonly Migration[];
  print(line: string): void;
}

const ACTIONS: Record<DataCommandName, (job: Job) => Promise<void>> = {
  async migrate({ db, migrations, print }) {
    if ((await runMigrations(db, migrations, print)) === 0) print("no migration to run");
  },
  async backup({ db, location, operands: [file = ""], print }) {
    if (isFilePath(location) && !existsSync(location)) {
      throw new DydError("DYD_BACKUP", `There is no database at ${resolve(location)}. Name it with --db.`);
    }
    await db.backup(file);
    print(`backed up ${location} to ${file}`);
  },
  async restore({ location, operands: [file = ""], print }) {
    const kept = await restoreFile(file, location);
    print(`restored ${location} from ${file}`);
    if (kept) print(`the database that it replaced is kept as ${kept}`);
  },
};

export async function runDataCommand(
  { command, operands }: Invocation,
  options: AppOptions,
  migrations: readonly Migration[],
  print: Job["print"],
): Promise<void> {
  const { db: location, durability } = resolveSettings(options);
  const db = openDatabase(location, { durability });
  try {
    await ACTIONS[command as DataCommandName]({ db, location, operands, migrations, print });
  } finally {
    await db.close();
  }
}

/** Before a server listens. A database that was named is tried now, unless that would create it. */
export async function prepareDatabase(
  db: Database,
  named: string | undefined,
  migrations: readonly Migration[],
  print: Job["print"],
): Promise<void> {
  if (named && (!isFilePath(named) || existsSync(named) || !existsSync(dirname(named)))) await db.get("select 1");
  await runMigrations(db, migrations, print);
}

async function runMigrations(db: Database, migrations: readonly Migration[], print: Job["print"]): Promise<number> {
  const ran = await migrate(db, migrations);
  for (const name of ran) print(`migrated ${name}`);
  return ran.length;
}
