import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CompiledSite } from "../compile/compile-site.ts";
import type { Carried } from "../packages/carry.ts";

/** All that goes into an executable or a `--js` folder. */
export interface Build extends CompiledSite {
  carried: Carried;
  /** Whether the result can run on this machine, to test its packages. */
  runsHere: boolean;
}

/**
 * Calls `use` with a temporary folder beside `output`, from which a finished file can be renamed into place. The folder
 * is removed afterwards, even on Ctrl-C.
 */
export async function withWorkFolder<Result>(
  output: string,
  use: (work: string) => Result | Promise<Result>,
): Promise<Result> {
  mkdirSync(dirname(output), { recursive: true });
  const work = mkdtempSync(join(dirname(output), ".dyd-build-"));
  const cleanUp = (): void => rmSync(work, { recursive: true, force: true });
  const interrupted = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
  try {
    return await use(work);
  } finally {
    process.off("SIGINT", interrupted).off("SIGTERM", interrupted);
    cleanUp();
  }
}
