import type { Invocation } from "../command-line/flags.ts";
import type { StatusSite } from "./command.ts";

/** Loads the `status` command only when it is asked for. */
export async function runStatus(invocation: Invocation, site: StatusSite): Promise<void> {
  await (await import("./command.ts")).printStatus(invocation, site);
}
