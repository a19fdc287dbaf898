import type { Flag, Flags } from "./flags.ts";
import { DB_FLAGS, FILES_FLAGS, SERVER_FLAGS } from "./server-flags.ts";

interface DataCommand {
  summary: string;
  operands: string[];
  flags: Flags;
  /** An example command line, without the program's name. */
  example: string;
}

export const RESTORE_FLAGS: Flags = {
  at: { value: "TIME", help: "restore the newest backup from before this time, such as 2026-01-31T14:30 (UTC)" },
  "skip-damaged-files": { help: "restore without the stored files whose copies are missing or damaged" },
};

export const SQL_FLAGS: Flags = {
  write: { help: "let the statement of sql change the database" },
  json: { help: "print JSON, for other programs" },
};

/** A server records these, so `status` needs them only for a site that has not run here. */
const STATUS_SETTINGS = ["backup-to", "backup-every", "domain", "acme-directory", "tls-cert", "tls-key"];

const TABLE = {
  migrate: {
    summary: "run the migrations that have not run",
    operands: [],
    flags: {
      ...DB_FLAGS,
      ...FILES_FLAGS,
      "backup-to": { value: "FOLDER|URL", help: "back up there before any migration runs" },
    },
    example: "migrate --db shop.db",
  },
  backup: {
    summary: "copy the database to a file, a folder or s3://…, while a server goes on using it",
    operands: ["PLACE"],
    flags: { ...DB_FLAGS, ...FILES_FLAGS },
    example: "backup monday.db",
  },
  backups: {
    summary: "list the backups in a folder or at s3://…, newest first",
    operands: ["PLACE"],
    flags: DB_FLAGS,
    example: "backups s3://bucket/site",
  },
  restore: {
    summary: "replace the database with a backup, or the newest in a folder or at s3://…, and keep the one replaced",
    operands: ["PLACE"],
    flags: { ...DB_FLAGS, ...FILES_FLAGS, ...RESTORE_FLAGS },
    example: "restore monday.db",
  },
  "copy-db": {
    summary: "move a site's data from a SQLite file to an empty PostgreSQL database",
    operands: ["FROM", "TO"],
    flags: {},
    example: "copy-db dyd.db postgres://user@host/name",
  },
  status: {
    summary:
      "report on the database, disk, migrations, backups, certificates and jobs; exit with 1 if any needs attention",
    operands: [],
    flags: {
      ...DB_FLAGS,
      files: FILES_FLAGS.files as Flag,
      ...Object.fromEntries(STATUS_SETTINGS.map((name) => [name, SERVER_FLAGS[name] as Flag])),
      json: { help: "print JSON, for a monitor" },
    },
    example: "status --json",
  },
  jobs: {
    summary: "list the jobs; show ID, discard ID, retry [NAME] the failed ones, or run NAME [JSON] now",
    operands: ["[show|discard|retry|run]", "[ID|NAME]", "[JSON]"],
    flags: DB_FLAGS,
    example: "jobs retry welcome",
  },
  sql: {
    summary: "run one statement and print its rows; without --write, nothing can change",
    operands: ["STATEMENT"],
    flags: { ...DB_FLAGS, ...SQL_FLAGS },
    example: 'sql "select * from books limit 10"',
  },
} satisfies Record<string, DataCommand>;

export type DataCommandName = keyof typeof TABLE;

/** The commands that both `dyd` and an executable have. */
export const DATA_COMMANDS: Record<DataCommandName, DataCommand> = TABLE;
