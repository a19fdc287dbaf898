// The commands that manage a systemd service. An executable carries them as a script of their own, so this has its
// own copy of each module that it imports.
import { basename } from "node:path";
import { type Invocation, textFlag, UsageError } from "../command-line/flags.ts";
import { inform } from "../process/output.ts";
import { applyPlan } from "./apply.ts";
import { layoutOf } from "./layout.ts";
import { makePlan } from "./make-plan.ts";
import { serviceNameFor } from "./name.ts";
import { checkMachine } from "./refusals.ts";
import { rollback } from "./rollback.ts";
import { withServiceLock } from "./swap/replace.ts";
import { RUNNER_VARIABLE, runSwap } from "./swap/runner.ts";
import { uninstall } from "./uninstall.ts";

export async function runServiceCommand(invocation: Invocation, siteName: string): Promise<void> {
  const { command, flags } = invocation;
  const isInstalled = process.execPath === layoutOf(basename(process.execPath)).executable;
  const layout = layoutOf(
    serviceNameFor(isInstalled ? basename(process.execPath) : siteName, textFlag(invocation, "name")),
  );
  if (process.env[RUNNER_VARIABLE]) return await runSwap(layout);
  const stray = command !== "install" && Object.keys(flags).find((flag) => flag !== "name");
  if (stray) throw new UsageError(`--${stray} does not go with ${command}.`);
  checkMachine(command);
  if (command === "rollback") return await rollback(layout);
  // The plan is made under the lock, since it builds on what the last install left.
  await withServiceLock(layout, async () => {
    if (command === "uninstall") return uninstall(layout);
    const plan = await makePlan(layout, flags);
    await applyPlan(plan);
    inform(`${layout.name} answers at ${plan.url}`);
  });
}
