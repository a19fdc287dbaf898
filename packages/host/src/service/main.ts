// The commands that manage a systemd service. An executable carries them as a script of their own, so this has its
// own copy of each module that it imports.
import { basename } from "node:path";
import { type Invocation, textFlag } from "../command-line/flags.ts";
import { inform } from "../process/output.ts";
import { applyPlan } from "./apply.ts";
import { layoutOf } from "./layout.ts";
import { makePlan } from "./make-plan.ts";
import { serviceNameFor } from "./name.ts";
import { rollback } from "./rollback.ts";

export async function runServiceCommand(invocation: Invocation, siteName: string): Promise<void> {
  const given = textFlag(invocation, "name");
  if (invocation.command === "install") {
    const plan = await makePlan(layoutOf(serviceNameFor(siteName, given)), invocation.flags);
    await applyPlan(plan);
    inform(`${plan.layout.name} answers at ${plan.url}`);
  } else if (invocation.command === "rollback") await rollback(layoutOf(given ?? basename(process.execPath)));
}
