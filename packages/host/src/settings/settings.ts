import { readFileSync } from "node:fs";
import { isPostgresUrl } from "@dyd/db/internal";
import type { App, AppOptions } from "@dyd/runtime";
import { badSetting, DydError } from "@dyd/runtime/internal";
import type { Invocation } from "../command-line/flags.ts";
import { type BackupOptions, type BackupSettings, backupSettings } from "./backup-settings.ts";
import { checkedAddress, type DomainOptions, type DomainSettings, domainSettings } from "./domain-settings.ts";
import { type TimingOptions, type TimingSettings, timingSettings } from "./timing-settings.ts";

const MAX_WORKERS = 256;
const DOMAIN_FLAGS = ["http-addr", "acme-directory", "acme-email", "acme-eab-kid", "acme-eab-key"];
const BACKUP_FLAGS = ["backup-every", "backup-keep"];

/** The options of `dydStart`. A flag or a `DYD_…` variable overrides the option of the same name. */
export interface StartOptions extends AppOptions, DomainOptions, BackupOptions, TimingOptions {
  /** `:port`, `host:port`, `[::1]:port` or `unix:/path`. */
  addr?: string;
  /** How many processes serve; `"auto"` is one for each core. */
  workers?: number | "auto";
  /** A path, such as `/healthz`, that answers 200, or 503 while the database cannot be reached or the server stops. */
  health?: string;
  /** Runs in each worker, after migrations and before listening. */
  setup?(app: App): unknown;
}

interface Circumstances {
  defaultAddr?: string | undefined;
  isLocal?: boolean | undefined;
  /** Leaves the backup settings in spite of `isLocal`, for a command that works on the real database. */
  keepsBackups?: boolean;
}

export interface ServerSettings extends TimingSettings {
  addr: string;
  workers: number;
  health: string | undefined;
  app: AppOptions;
  domains: DomainSettings | undefined;
  backups: BackupSettings | undefined;
  /** Whether the commands `backup` and `restore` include the stored files. */
  backupFiles: boolean;
  /** Where `app.tls` was read from. */
  tlsFiles: { cert: string; key: string } | undefined;
}

/**
 * Takes each setting from its flag, else its variable, else its option, else the default. `isLocal` is set in
 * development and tests, which may share the production `.env` but must not order certificates or make backups.
 */
export function serverSettings(
  flags: Invocation["flags"],
  env: NodeJS.Dict<string>,
  options: StartOptions,
  { defaultAddr = ":6226", isLocal = false, keepsBackups = false }: Circumstances = {},
): ServerSettings {
  const given = (name: string): string | undefined => {
    const value = flags[name] ?? (env[`DYD_${name.toUpperCase().replaceAll("-", "_")}`] || undefined);
    return value?.toString();
  };
  const negated = (name: string): boolean | undefined => {
    const value = given(name);
    return value === undefined ? undefined : !parseBoolean(`--${name}`, value);
  };
  const [cert, key] = [given("tls-cert"), given("tls-key")];
  const domains = domainSettings({
    domain: given("domain") ?? options.domain,
    httpAddr: given("http-addr") ?? options.httpAddr,
    acmeDirectory: given("acme-directory") ?? options.acmeDirectory,
    acmeEmail: given("acme-email") ?? options.acmeEmail,
    acmeEabKid: given("acme-eab-kid") ?? options.acmeEabKid,
    acmeEabKey: given("acme-eab-key") ?? options.acmeEabKey,
  });
  const backupFiles = negated("no-backup-files") ?? options.backupFiles ?? true;
  const settings: ServerSettings = {
    addr: addressOf(given("addr") ?? options.addr, env.PORT, domains && !isLocal ? ":443" : defaultAddr),
    domains,
    backups: backupSettings({
      backupTo: given("backup-to") ?? options.backupTo,
      backupEvery: given("backup-every") ?? options.backupEvery,
      backupKeep: given("backup-keep") ?? options.backupKeep,
      backupFiles,
    }),
    backupFiles,
    tlsFiles: cert && key ? { cert, key } : undefined,
    workers: workerCount(given("workers") ?? options.workers ?? 1),
    health: healthPath(given("health") ?? options.health),
    ...timingSettings(given("slow") ?? options.slow, given("watchdog") ?? options.watchdog),
    app: {
      db: given("db") ?? options.db,
      files: given("files") ?? options.files,
      durability: (given("durability") as AppOptions["durability"]) ?? options.durability,
      bodyLimit: given("body-limit") ?? options.bodyLimit,
      trustProxy: given("trust-proxy") ?? options.trustProxy,
      allowCrossOrigin: given("allow-cross-origin") ?? options.allowCrossOrigin,
      tls: tlsOf(cert, key) ?? options.tls,
      compress: negated("no-compress") ?? options.compress,
      jobs: negated("no-jobs") ?? options.jobs,
      sessionCookie: given("session-cookie") ?? options.sessionCookie,
      log: (given("log") as AppOptions["log"]) ?? options.log,
    },
  };
  if (isLocal) return { ...settings, domains: undefined, backups: keepsBackups ? settings.backups : undefined };
  if (!settings.domains) refuseDependentFlags(flags, DOMAIN_FLAGS, "--domain, which names the site");
  if (!settings.backups) refuseDependentFlags(flags, BACKUP_FLAGS, "--backup-to, which says where backups go");
  checkConflicts(settings);
  return settings;
}

/**
 * Refuses flags that need another flag. Variables are allowed, since one `.env` also serves commands that are run
 * without the server's flags.
 */
function refuseDependentFlags(flags: Invocation["flags"], names: readonly string[], missing: string): void {
  const dependent = names.find((name) => flags[name] !== undefined);
  if (dependent) throw new DydError("DYD_BAD_SETTING", `--${dependent} does nothing without ${missing}.`);
}

/** Refuses settings that are each valid, but cannot work together. */
function checkConflicts({ domains, backups, app: { db = "dyd.db", tls } }: ServerSettings): void {
  const refuse = (message: string): never => {
    throw new DydError("DYD_BAD_SETTING", message);
  };
  if (domains && tls) refuse("--domain gets its own certificates, so it cannot go with --tls-cert.");
  if (backups && isPostgresUrl(db))
    refuse(
      "--backup-to is for SQLite. Back up PostgreSQL with its own tools: pg_dump, pg_basebackup, or your provider's.",
    );
  if ((domains || backups) && db === ":memory:")
    refuse(`${domains ? "--domain" : "--backup-to"} needs a database that outlasts the process, and --db is :memory:.`);
}

function addressOf(chosen: string | undefined, port: string | undefined, fallback: string): string {
  if (chosen !== undefined) return checkedAddress("--addr", chosen);
  try {
    return checkedAddress("PORT", port ? fallback.replace(/\d*$/, () => port) : fallback);
  } catch {
    throw badSetting("PORT", port, "a number up to 65535");
  }
}

function workerCount(value: string | number): number {
  if (value === "auto") return process.getBuiltinModule("node:os").availableParallelism();
  if (/^[1-9]\d*$/.test(String(value)) && Number(value) <= MAX_WORKERS) return Number(value);
  throw badSetting("--workers", value, `a number from 1 to ${MAX_WORKERS}, or auto`);
}

function healthPath(path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  // Clients resolve dot segments and encode other characters, each in its own way, so such a path might never match.
  if (/^(?:\/(?!\.\.?(?:\/|$))[\w.~-]+)+\/?$/.test(path) && path.length <= 200) return path;
  throw badSetting(
    "--health",
    path,
    "a path other than /, such as /healthz, of up to 200 ASCII letters, digits and _.~-/",
  );
}

function parseBoolean(name: string, value: string): boolean {
  if (/^(?:1|true|yes|on)$/i.test(value)) return true;
  if (/^(?:0|false|no|off)$/i.test(value)) return false;
  throw badSetting(name, value, "true or false");
}

function tlsOf(cert: string | undefined, key: string | undefined): AppOptions["tls"] {
  if (cert === undefined && key === undefined) return undefined;
  return { cert: readPem("--tls-cert", cert), key: readPem("--tls-key", key) };
}

function readPem(name: string, path = ""): Buffer {
  try {
    return readFileSync(path);
  } catch {
    throw badSetting(name, path, "a PEM file that can be read; HTTPS needs both --tls-cert and --tls-key");
  }
}
