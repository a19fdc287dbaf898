import type { Flags } from "./flags.ts";

export const HELP_FLAG: Flags = { help: { short: "h", help: "show this help" } };

export const VERSION_FLAG: Flags = {
  version: { short: "V", help: "print the site's name, version and commit, and dyd's and Node's versions" },
};

export const DB_FLAGS: Flags = {
  db: { value: "FILE|URL", help: "a SQLite file or a postgres:// URL (default dyd.db)" },
  durability: { value: "LEVEL", help: "normal, or full to survive a loss of power too (default normal)" },
};

export const FILES_FLAGS: Flags = {
  files: { value: "FOLDER|URL", help: "where stored files go: a folder or s3://bucket/prefix (default dyd.files)" },
  "no-backup-files": { help: "leave the stored files out of backups and restores" },
};

/** The settings that `serve`, `dev` and an executable share. */
export const SERVER_FLAGS: Flags = {
  addr: { value: "ADDRESS", help: ":port, host:port, [::1]:port or unix:/path (default :6226, or $PORT)" },
  ...DB_FLAGS,
  ...FILES_FLAGS,
  workers: { value: "N", help: "number of processes, or auto (default 1)" },
  "body-limit": { value: "SIZE", help: "largest request body (default 10mb)" },
  "trust-proxy": { value: "RANGES", list: true, help: "loopback, or address ranges whose X-Forwarded-* count" },
  "allow-cross-origin": { value: "PATHS", list: true, help: "paths that accept writes from other sites" },
  "session-cookie": { value: "NAME", help: "the session cookie's name (default dyd_session)" },
  health: { value: "PATH", help: "answer 200 there, or 503 while the database is unreachable or the server stops" },
  domain: {
    value: "NAMES",
    list: true,
    help: "serve HTTPS on :443, with certificates from Let's Encrypt, whose terms this accepts",
  },
  "http-addr": { value: "ADDRESS", help: "with --domain, where challenges and redirects are answered (default :80)" },
  "acme-directory": { value: "URL", help: "another certificate authority" },
  "acme-email": { value: "ADDRESS", help: "a contact for the authority" },
  "acme-eab-kid": { value: "ID", help: "the key identifier of an external account, if the authority needs one" },
  "acme-eab-key": { value: "KEY", help: "that account's HMAC key; prefer DYD_ACME_EAB_KEY, which ps does not show" },
  "backup-to": { value: "FOLDER|URL", help: "back up SQLite to a folder or s3://bucket/prefix" },
  "backup-every": { value: "TIME", help: "how often, such as 15m or 1d (default 1h)" },
  "backup-keep": { value: "N", help: "how many backups stay (default 48, and one a day for 14 days)" },
  "tls-cert": { value: "FILE", help: "serve HTTPS with this PEM certificate chain" },
  "tls-key": { value: "FILE", help: "the certificate's private key" },
  "no-compress": { help: "never send Brotli or gzip" },
  "no-jobs": { help: "enqueue jobs, and leave running them to other servers" },
  slow: { value: "TIME", help: "log requests, statements and stalls that take longer, or off (default 2s)" },
  watchdog: { value: "TIME", help: "end a process whose event loop is held this long, and log where (default off)" },
  log: { value: "FORMAT", help: "request log: text, json or off (default off; text in dev)" },
};

export const SETTINGS_NOTE =
  "Each setting is also read from a variable such as DYD_BODY_LIMIT, in the environment or .env.";
