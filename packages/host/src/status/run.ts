import type { Invocation } from "../command-line/flags.ts";
import { restoreOutput } from "../process/output.ts";
import type { StatusSite } from "./command.ts";

/** Loads the `status` command only when it is asked for. */
export async function runStatus(invocation: Invocation, site: StatusSite): Promise<void> {
  const { printStatus } = await import("./command.ts");
  restoreOutput();
  await printStatus(invocation, site);
}
