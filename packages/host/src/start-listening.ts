import {
  dispatch,
  type Exchange,
  type ListenTarget,
  listen,
  parseAddress,
  type ServerState,
} from "@dyd/runtime/internal";
import type { ListeningSite } from "./certificates/serve-domains.ts";
import type { PassedSockets } from "./process/passed-sockets.ts";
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
    return await serveDomains(
      server,
      domains,
      { site, http: listenTargetOf(passed.http, domains.httpAddr) },
      serve,
      print,
      withHealth,
    );
  }
  const { tls } = server.settings;
  const listener = await listen(site, tls, serve, server.log.error);
  server.listeners.push(listener);
  if (!tls || !tlsFiles) return { url: listener.url, stop: async () => {} };
  const { watchCertificateFiles } = await import("./certificates/watch-files.ts");
  return {
    url: listener.url,
    stop: watchCertificateFiles(tlsFiles, tls, listener.replaceCertificate, server.failures.report),
  };
}

function listenTargetOf(fd: number | undefined, addr: string): ListenTarget {
  return fd === undefined ? parseAddress(String(addr)) : { fd };
}
