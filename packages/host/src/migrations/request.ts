import type { Database, Migration } from "@dyd/db";
import type { BackupSettings } from "../settings/backup-settings.ts";
import type { Trial } from "../trial/trial.ts";

export interface MigrationRun {
  db: Database;
  /** The database's path or URL. */
  location: string;
  migrations: readonly Migration[];
  /** Where stored files are, if not in the default folder. */
  files?: string | undefined;
  backups?: BackupSettings | undefined;
  /** Set in development and tests, whose data needs no way back. */
  isLocal?: boolean | undefined;
  /** Set when `install` watches this start, and undoes its migrations if it fails. */
  trial?: Trial | undefined;
  print(line: string): void;
  report(line: string, error?: unknown): void;
}
