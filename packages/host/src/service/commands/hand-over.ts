import { writeFileSync } from "node:fs";
import type { Migration } from "@dyd/db";
import type { AppOptions } from "@dyd/runtime";
import type { BackupSettings } from "../../settings/backup-settings.ts";

export type HandedOptions = AppOptions & { backups?: BackupSettings | undefined; backupFiles?: boolean };

/** All that dyd's own commands need from the site's code and its environment. */
export interface Handed {
  options: HandedOptions;
  migrations: readonly Migration[];
  env: NodeJS.Dict<string>;
}

/** Tells the process that started this one, which goes on with the command. */
export function handOver(given: HandedOptions, migrations: readonly Migration[] = []): void {
  const { db, files, durability, backups, backupFiles } = given;
  const options = { db, files, durability, backups, backupFiles };
  writeFileSync(3, JSON.stringify({ options, migrations, env: process.env }));
}
