import type { IncomingMessage, ServerResponse } from "node:http";
import { isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Server as SecureServer } from "node:tls";
import { closeOnSignals, readEnvFile, serverSettings, watchCertificateFiles, watchExpiry } from "@dyd/host/internal";
import type { Invocation } from "@dyd/host/internal/command-line";
import {
  bindServer,
  DRAIN_TIMEOUT_MS,
  divertHttp2,
  makeServer,
  parseAddress,
  resolveSettings,
  type TlsOptions,
} from "@dyd/runtime/internal";
import type { Outcome } from "../command-line/outcome.ts";
import type { Terminal } from "../command-line/terminal.ts";
import { existingFolder } from "../compile/read-site.ts";
import { withAbsolutePaths } from "../compile/run-site.ts";
import { BackgroundCheck } from "../dev/background-check.ts";
import { proxySettings } from "../dev/dev-host.ts";
import { DevSite } from "../dev/dev-site.ts";
import { proxyRequest, refuseHandshake, tunnel } from "../dev/proxy.ts";
import { isReloadSocket, ReloadClients } from "../dev/reload.ts";
import { siteVersion } from "../site-version.ts";

const UNKNOWN_HOST =
  "dyd dev answers only to localhost and to IP addresses. To reach it by another name, give --trust-proxy, or an --addr that is not loopback.\n";

export async function run(invocation: Invocation, terminal: Terminal): Promise<Outcome> {
  const root = existingFolder(invocation);
  const serving = withAbsolutePaths({ ...invocation, command: "serve", operands: [] });
  process.chdir(root);
  // Settings are checked here so that a wrong flag ends the command. An error in the site only shows in the browser.
  const given = serverSettings(serving.flags, { ...readEnvFile(".env"), ...process.env }, {}, { isLocal: true });
  resolveSettings(given.app);

  const reloadClients = new ReloadClients();
  const site = new DevSite(root, serving, terminal);
  const check = new BackgroundCheck(root, terminal);
  let checked = "";
  let toldOfEnv = "";
  site.onState = (state) => {
    const notices = noticesOfEnv();
    if (notices && notices !== toldOfEnv) terminal.warn(notices);
    toldOfEnv = notices;
    reloadClients.setVersion(state.version);
    if ("errors" in state) check.stop();
    else if (state.version !== checked) check.restart();
    checked = state.version;
  };
  const close = (): Promise<void> => {
    check.stop();
    return site.close();
  };
  const unanswered = new Set<ServerResponse>();
  // Unlike a server, it belongs to its terminal. Left behind, it would hold the port against the next `dyd dev`.
  const afterHangup = async (): Promise<void> => {
    terminal.warn("dyd: SIGHUP received; stopping once the requests under way are answered.");
    const deadline = performance.now() + DRAIN_TIMEOUT_MS;
    while ([...unanswered].some(({ headersSent }) => !headersSent) && performance.now() < deadline) await sleep(10);
  };
  closeOnSignals(close, { afterHangup });
  try {
    const first = await site.current();
    const { addr, tls, tlsFiles, trustsProxy } = "proxy" in first ? first.proxy : proxySettings(given);
    const exposed = Boolean(serving.flags.addr ?? process.env.DYD_ADDR);
    const address = parseAddress(addr);
    const anyName = trustsProxy || (exposed && !/^(?:127\.|localhost:|\[::1\])/.test(addr));
    const server = await makeServer(tls);
    server.on("upgrade", async (request, socket, head) => {
      socket.on("error", () => {});
      if (!anyName && !isLocalHost(request)) refuseHandshake(request, "403 Forbidden");
      else if (isReloadSocket(request)) reloadClients.add(request);
      else tunnel(await site.current(), request, head);
    });
    const serve = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
      unanswered.add(response);
      response.once("close", () => unanswered.delete(response));
      if (!anyName && !isLocalHost(request))
        response.writeHead(403, { "content-type": "text/plain" }).end(UNKNOWN_HOST);
      else await proxyRequest(await site.current(), request, response, check.findings);
    };
    server.on("request", serve);
    // Node's HTTP/2 requests and responses have the members that the proxy uses, so one handler serves both.
    if (tls) divertHttp2(server).on("request", serve as never);
    const expiry = tls && watchExpiry(tls.cert, tlsFiles?.cert, (line) => terminal.warn(line));
    if (tls && tlsFiles) {
      const replace = (next: TlsOptions): void => {
        (server as unknown as SecureServer).setSecureContext(next);
        expiry?.replace(next.cert);
      };
      watchCertificateFiles(tlsFiles, tls, replace, (line) => terminal.print(line));
    }
    const url = await bindServer(
      server,
      exposed || "path" in address ? address : { ...address, host: "127.0.0.1" },
      tls !== undefined,
    );
    terminal.print(`listening on ${url}`);
    terminal.print(siteVersion(root));
    return "running";
  } catch (error) {
    await close();
    throw error;
  }
}

function noticesOfEnv(): string {
  const notices: string[] = [];
  try {
    readEnvFile(".env", (notice) => notices.push(notice));
  } catch {
    // The site's process reports a file that cannot be read.
  }
  return notices.join("\n");
}

/** Guards against DNS rebinding: error pages show source, which another site could read by pointing its name here. */
function isLocalHost({ headers }: IncomingMessage): boolean {
  const name = String(headers[":authority"] ?? headers.host ?? "localhost")
    .replace(/:\d+$/, "")
    .replace(/^\[|\]$/g, "");
  return /(?:^|\.)localhost$/i.test(name) || isIP(name) !== 0;
}
