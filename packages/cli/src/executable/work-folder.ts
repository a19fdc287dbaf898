import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

/** Lends a folder beside `output`, so that a finished file can be renamed into place. Even Ctrl-C leaves nothing behind. */
export async function withWorkFolder(output: string, use: (work: string) => void | Promise<void>): Promise<void> {
  mkdirSync(dirname(output), { recursive: true });
  const work = mkdtempSync(join(dirname(output), ".dyd-build-"));
  const cleanUp = (): void => rmSync(work, { recursive: true, force: true });
  const interrupted = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
  try {
    await use(work);
  } finally {
    process.off("SIGINT", interrupted).off("SIGTERM", interrupted);
    cleanUp();
  }
}
