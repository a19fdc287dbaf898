import { chmodSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { SecureContext } from "node:tls";
import { isFilePath } from "@dyd/db/internal";
import { openKV } from "@dyd/kv";
import {
  type Exchange,
  type Listener,
  type ListenTarget,
  listen,
  type ServerState,
  type TlsOptions,
} from "@dyd/runtime/internal";
import type { HealthCheck } from "../health.ts";
import { repeat } from "../repeat.ts";
import type { DomainSettings } from "../settings/domain-settings.ts";
import { loadLibrary } from "./authority.ts";
import { answerChallenge, challengeToken, hasOpenChallenge } from "./challenges.ts";
import { CertificateManager } from "./manager.ts";
import { handlePlainHttp } from "./plain-http.ts";

/** How long a TLS handshake waits for a name's first certificate. */
const FIRST_CERTIFICATE_WAIT_MS = 10_000;
/** The same while a challenge is open. The client may be the authority, whose check the certificate is waiting for. */
const CHALLENGE_WAIT_MS = 2000;

export interface ListeningSite {
  url: string;
  /** Stops the work in the background. The listeners close with the app. */
  stop(): Promise<void>;
}

/** Listens for HTTPS and for plain HTTP, then orders and renews the certificates in the background. */
export async function serveDomains(
  { stores, log, failures, listeners, settings: { db } }: ServerState,
  settings: DomainSettings,
  targets: { site: ListenTarget; http: ListenTarget },
  serve: (exchange: Exchange) => void,
  print: (line: string) => void,
  withHealth: HealthCheck = (next) => next,
): Promise<ListeningSite> {
  const { names } = settings;
  const store = openKV(stores.db, { table: "dyd_certificates" });
  const contexts = new Map<string, SecureContext>();
  let fallback: TlsOptions | undefined;
  let secure: Listener | undefined;
  const install = (name: string, certificate: TlsOptions): void => {
    contexts.set(name, process.getBuiltinModule("node:tls").createSecureContext(certificate));
    if (name !== names[0]) return;
    fallback = certificate;
    secure?.replaceCertificate(certificate);
  };
  const manager = new CertificateManager(settings, { store, install, print, logError: failures.report });
  for (const name of names) await manager.load(name);
  if (isFilePath(db)) restrictPermissions(db);
  fallback ??= await makePlaceholder(names[0]);

  const contextFor = async (name: string): Promise<SecureContext | undefined> => {
    const start = performance.now();
    const arrivesWithin = async (ms: number): Promise<boolean> => {
      while (!contexts.has(name) && performance.now() < start + ms) await sleep(100, null, { ref: false });
      return contexts.has(name);
    };
    const isMissing = names.includes(name) && !(await arrivesWithin(CHALLENGE_WAIT_MS));
    if (isMissing && !(await hasOpenChallenge(store, name).catch(() => false)))
      await arrivesWithin(FIRST_CERTIFICATE_WAIT_MS);
    return contexts.get(name);
  };
  // A proxy on port 80 may redirect the authority here. Other tokens are the site's, which may run a client of its own.
  const serveSecure = (exchange: Exchange): void => {
    const token = challengeToken(exchange);
    if (token) answerChallenge(exchange, store, token, () => serve(exchange));
    else serve(exchange);
  };
  const bySni = {
    SNICallback: (name: string, done: (error: null, context?: SecureContext) => void): void =>
      void contextFor(name.toLowerCase()).then((context) => done(null, context)),
  };
  secure = await listen(targets.site, { ...fallback, ...bySni }, serveSecure, log.error);
  listeners.push(secure);
  const plainOptions = { names, store, ports: { https: portOf(secure), http: "80" } };
  const plain = await listen(
    targets.http,
    undefined,
    withHealth((exchange) => handlePlainHttp(exchange, plainOptions)),
    log.error,
    "--http-addr",
  );
  listeners.push(plain);
  plainOptions.ports.http = portOf(plain);

  const stopRenewing = repeat((signal) => manager.renewDue(signal));
  const url = secure.url.replace(/^(https:\/\/)localhost/, `$1${names[0]}`).replace(/:443$/, "");
  return { url, stop: () => stopRenewing().then(() => store.close()) };
}

/**
 * A self-signed certificate, for use until the first real one. An authority that is redirected to HTTPS accepts any
 * certificate, but needs one.
 */
async function makePlaceholder(name: string): Promise<TlsOptions> {
  const { crypto } = await loadLibrary();
  const subject = { identifier: { type: "dns", value: name } } as Parameters<typeof crypto.createAlpnCertificate>[0];
  const [key, cert] = await crypto.createAlpnCertificate(subject, "", await crypto.createPrivateEcdsaKey());
  return { cert, key };
}

/** Makes the database unreadable to other users, since it will hold private keys. Its backups get the same mode. */
function restrictPermissions(database: string): void {
  for (const path of [database, `${database}-wal`]) {
    try {
      chmodSync(path, statSync(path).mode & 0o770);
    } catch {
      // The file belongs to another user, who decides its mode.
    }
  }
}

function portOf({ url }: Listener): string {
  return /^http.*:(\d+)$/.exec(url)?.[1] ?? "";
}
