import {
  dispatch,
  type Exchange,
  type ListenTarget,
  listen,
  parseAddress,
  type ServerState,
  type TlsOptions,
} from "@dyd/runtime/internal";
import type { ListeningSite } from "./certificates/serve-domains.ts";
import type { PassedSockets } from "./process/passed-sockets.ts";
import { isFirstWorker, workerOptions } from "./process/worker.ts";
import type { ServerSettings } from "./settings/settings.ts";

/** Starts the site's listeners: plain HTTP, HTTPS with a given certificate, or HTTPS with certificates from ACME. */
export async function startListening(
  server: ServerState,
  { addr, domains, tlsFiles, health }: ServerSettings,
  passed: PassedSockets,
  print: (line: string) => void,
): Promise<ListeningSite> {
  const site = listenTargetOf(passed.site, addr);
  const withHealth = health === undefined ? undefined : (await import("./health.ts")).healthCheck(server, health);
  const serveSite = (exchange: Exchange): void => dispatch(server, exchange);
  const serve = withHealth?.(serveSite) ?? serveSite;
  if (domains) {
    const { serveDomains } = await import("./certificates/serve-domains.ts");
    const listening = await serveDomains(
      server,
      domains,
      { site, http: listenTargetOf(passed.http, domains.httpAddr) },
      serve,
      print,
      withHealth,
    );
    const { names, directory } = domains;
    if (isFirstWorker(workerOptions))
      (await import("./status/records.ts")).writeRecord(server.settings.db, "certificates", { names, directory });
    return listening;
  }
  const { tls } = server.settings;
  const listener = await listen(site, tls, serve, server.log.error);
  server.listeners.push(listener);
  if (!tls) return { url: listener.url, stop: async () => {} };
  const { report } = server.failures;
  const { watchExpiry } = await import("./certificates/expiry.ts");
  const memory = tlsFiles && (await import("./status/records.ts")).certificateMemory(server.settings.db, tlsFiles.cert);
  const expiry = isFirstWorker(workerOptions) ? watchExpiry(tls.cert, tlsFiles?.cert, report, memory) : undefined;
  if (!tlsFiles) return { url: listener.url, stop: async () => await expiry?.stop() };
  const { watchCertificateFiles } = await import("./certificates/watch-files.ts");
  const replace = (next: TlsOptions): void => {
    listener.replaceCertificate(next);
    expiry?.replace(next.cert);
  };
  const stopWatching = watchCertificateFiles(tlsFiles, tls, replace, report);
  return { url: listener.url, stop: async () => void (await Promise.all([stopWatching(), expiry?.stop()])) };
}

function listenTargetOf(fd: number | undefined, addr: string): ListenTarget {
  return fd === undefined ? parseAddress(String(addr)) : { fd };
}
