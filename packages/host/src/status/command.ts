import type { Migration } from "@dyd/db";
import { closeAllOpenedEarly, endStandIns } from "@dyd/db/internal";
import { type Invocation, textFlag } from "../command-line/flags.ts";
import { exitProcess } from "../process/shutdown.ts";
import { runningVersion, type Version } from "../release/release.ts";
import { HAND_OVER_VARIABLE } from "../service/commands/installed.ts";
import { type StartOptions, serverSettings } from "../settings/settings.ts";
import { gatherStatus } from "./gather.ts";
import { problemsOf, serviceStatus } from "./service.ts";
import { statusText } from "./text.ts";

export interface StatusSite {
  version?: Version;
  options?: StartOptions;
  migrations?: readonly Migration[];
  /** Why the site's code did not get as far as `dydStart`. */
  loadFailure?: string;
}

/** The `status` command. It ends the process, which a connection that never answered would keep alive. */
export async function printStatus(invocation: Invocation, site: StatusSite): Promise<void> {
  endStandIns();
  const { version = runningVersion(), options = {}, migrations, loadFailure } = site;
  // The key is not needed, and a certificate that cannot be read is to be reported, not refused.
  const cert = textFlag(invocation, "tls-cert") ?? process.env.DYD_TLS_CERT;
  const flags = { ...invocation.flags, "tls-cert": undefined, "tls-key": undefined };
  const env = { ...process.env, DYD_TLS_CERT: undefined, DYD_TLS_KEY: undefined };
  const settings = { ...serverSettings(flags, env, options), tlsFiles: cert ? { cert } : undefined };
  if (process.env[HAND_OVER_VARIABLE] && loadFailure === undefined) {
    (await import("../service/commands/hand-over.ts")).handOver(settings.app, migrations);
    return exitProcess(0);
  }
  const status = await gatherStatus({ version, settings, migrations, checksPages: true });
  const service = serviceStatus();
  if (service) status.service = service;
  status.problems.unshift(...problemsOf(service));
  if (loadFailure !== undefined) {
    const advice = "Mend that first. The rest is without the options and migrations that the site's code gives.";
    status.problems.unshift({ item: "site", message: `The site's code does not load: ${loadFailure}`, advice });
  }
  status.ok = status.problems.length === 0;
  process.stdout.write(`${invocation.flags.json ? JSON.stringify(status) : statusText(status)}\n`);
  await closeAllOpenedEarly();
  exitProcess(status.ok ? 0 : 1);
}
