import type { Plan } from "./plan.ts";
import { replaceVersion, withServiceLock } from "./swap/replace.ts";

/** Makes the planned version the one that runs, and resolves once it answers. Otherwise the old one is put back. */
export function applyPlan({ layout, source, files, socketChanges }: Plan): Promise<void> {
  return withServiceLock(layout, () =>
    replaceVersion(layout, { source, files }, { command: "install", socketChanges }),
  );
}
