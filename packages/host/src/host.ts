import type { Cluster } from "node:cluster";
import type { PostgresLoader, SqliteDriver } from "@dyd/db/internal";
import type { FileSource, HostHooks, MountedAsset, ServerState } from "@dyd/runtime/internal";
import type { Invocation } from "./command-line/flags.ts";
import type { ErrorReport } from "./process/stack-traces.ts";
import type { ServerSettings } from "./settings/settings.ts";

export interface ServiceProgram {
  runServiceCommand(invocation: Invocation, siteName: string): Promise<void>;
}

/** What differs between the places where a site runs: under the CLI, or as an executable. */
export interface Host {
  /** The file that stands for `import.meta.filename`. */
  mainFile?: string;
  /** What the user types to run a command, if that is not the file being run. */
  program?: string;
  /** The parsed command line. Undefined if there is nothing more to do, as after `--help`. */
  invocation(): Invocation | undefined;
  sourceMap?(): string;
  /** Where static files come from, if not from the site's folder. */
  openFile?(source: string): FileSource;
  /** The bundled scripts and styles for browsers. Called only for a site that has assets. */
  assets?(): MountedAsset[];
  /** Called when a SQLite database first opens. */
  sqliteDriver?(dataFolder: string): SqliteDriver;
  /** The script of the thread that makes a scheduled backup, if it is not the installed one. */
  backupProgram?(): string;
  /** Loads `install`, `rollback` and `uninstall`, which only an executable has. */
  service?(): ServiceProgram;
  postgresDriver?: PostgresLoader;
  prepareWorkers?(cluster: Cluster): void;

  // The rest is for `dyd dev` and `dyd/testing`, which stand between the site and its clients.
  isLocal?: boolean;
  adjustSettings?(settings: ServerSettings): ServerSettings;
  /** Called instead of printing the "listening on" line. */
  onListening?(url: string, runJobs: () => Promise<void>): void;
  onStartFailure?(report: ErrorReport): void;
  /** Returns the page to show for a failure. */
  explainFailure?(report: ErrorReport): string;
  receive?: HostHooks["receive"];
}

/** The state of a site's start: its host, its command line, and the hooks for the runtime. */
export interface Launch {
  host: Host;
  invocation: Invocation;
  hooks: HostHooks;
  /** Whether the site has called `dydStart`. */
  started?: boolean;
  /** Where failures go, once there is an app. */
  failures?: ServerState["failures"];
}

/** Set by `launch`. It stays empty when generated files are run directly. */
export const current: { launch?: Launch } = {};
