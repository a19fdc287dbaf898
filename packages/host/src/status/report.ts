// The shape of `status --json`, which docs/operating.md promises. Members may be added, but none changes.
import type { JobCounts } from "@dyd/jobs/internal";
import type { Version } from "../release/release.ts";

/** Times are ISO 8601, in UTC. Null stands for what is not in use, or could not be found out. */
export interface Status {
  /** Whether `problems` is empty. */
  ok: boolean;
  version: Version;
  /** Only in the report of an installed executable. */
  service?: ServiceStatus;
  database: DatabaseStatus;
  disks: DiskStatus[];
  migrations: { pending: string[] } | null;
  backups: BackupStatus | null;
  certificates: CertificateStatus[];
  jobs: JobCounts | null;
  problems: Problem[];
}

export interface ServiceStatus {
  name: string;
  state: "running" | "starting" | "stopped" | "failed";
}

export interface DatabaseStatus {
  engine: "sqlite" | "postgres";
  /** An absolute path, `:memory:`, or a server and a database's name. */
  location: string;
  state: "ok" | "missing" | "failing";
  bytes: number | null;
}

export interface DiskStatus {
  path: string;
  freeBytes: number;
  totalBytes: number;
}

export interface BackupStatus {
  to: string;
  everySeconds: number;
  newest: { name: string; time: string; ageSeconds: number } | null;
  failure: { time: string; cause: string } | null;
}

export interface CertificateStatus {
  /** A name of `--domain`, the path of `--tls-cert`, or `tls` for the option of that name. */
  name: string;
  expires: string | null;
}

/** Something that needs a person. */
export interface Problem {
  item: "site" | "service" | "database" | "disks" | "migrations" | "backups" | "certificates" | "jobs";
  message: string;
  advice: string;
}

/** Adds a problem to the item that is being checked. */
export type Raise = (message: string, advice: string) => void;
