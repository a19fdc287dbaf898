import { migrate } from "@dyd/db";
import { pendingMigrations } from "@dyd/db/internal";
import type { MigrationRun } from "./request.ts";

export type { MigrationRun };

/** Runs the pending migrations, and resolves to their number. */
export async function runMigrations(request: MigrationRun): Promise<number> {
  const { db, migrations, isLocal, trial, print } = request;
  const unknown: string[] = [];
  const onMissing = (name: string): void => {
    unknown.push(name);
    print(
      `notice: the migration ${name} ran on this database, but its file is gone, so a new database would differ. Put it back, or delete its row from dyd_migrations.`,
    );
  };
  const onNotice = (notice: string): void => print(`notice: ${notice}`);
  const run = (): Promise<string[]> => migrate(db, migrations, { onMissing, onNotice });
  const pending = isLocal || migrations.length === 0 ? [] : await pendingMigrations(db, migrations);
  const ran = trial
    ? await (await import("../trial/migrations.ts")).migrateOnTrial(trial, request, { pending, unknown }, run)
    : pending.length > 0
      ? await (await import("./way-back.ts")).withWayBack(request, pending, run)
      : await run();
  for (const name of ran) print(`migrated ${name}`);
  return ran.length;
}
