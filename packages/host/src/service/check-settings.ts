// Finds before a deploy the bad settings that would stop the service's start.
import { openFiles } from "@dyd/files";
import type { AppOptions } from "@dyd/runtime";
import { resolveSettings } from "@dyd/runtime/internal";
import { serverSettings } from "../settings/settings.ts";
import { type ServerFlags, variableOf } from "./server-flags.ts";

export function checkAppOptions(app: AppOptions): void {
  openFiles(resolveSettings({ ...app, tls: undefined }).files);
}

/** Throws at flags that are bad on any server. Its certificate's files, its variables and the site's options are unknown. */
export function checkFlagsAlone(flags: ServerFlags): void {
  const { "tls-cert": cert, "tls-key": key, ...checkable } = flags;
  const options = cert || key ? { tls: { cert: "", key: "" } } : {};
  // As variables, they are not refused for want of a setting that the server may have.
  const variables = Object.entries(checkable).map(([flag, value]) => [variableOf(flag), String(value)]);
  checkAppOptions(serverSettings({}, Object.fromEntries(variables), options).app);
}
