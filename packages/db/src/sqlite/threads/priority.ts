/** Against a busy thread of the usual priority, this still gets a tenth of a core. */
const STEPS = 10;
const LOWEST = 19;

/** Lets the process's other threads go first. Only Linux has a priority for each thread, which its disks heed too. */
export function lowerThreadPriority(): void {
  if (process.platform !== "linux") return;
  const { getPriority, setPriority } = process.getBuiltinModule("node:os");
  try {
    setPriority(Math.min(getPriority() + STEPS, LOWEST));
  } catch {
    // A sandbox may refuse.
  }
}
