import type { StartOptions } from "./settings.ts";

/** Set by `install`, which must know where a site means to listen. `dydStart` then prints `optionsLine` and exits. */
export const TELL_OPTIONS = "DYD_INTERNAL_TELL_OPTIONS";

export function optionsLine({ addr, domain, httpAddr, backupTo, tls }: StartOptions): string {
  return `\n${TELL_OPTIONS}${JSON.stringify({ addr, domain, httpAddr, backupTo, tls: tls && { cert: "", key: "" } })}`;
}
