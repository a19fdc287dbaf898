import { rm } from "node:fs/promises";
import { makeServer, type ServerState } from "@dyd/runtime/internal";
import { printStartError } from "../process/output.ts";
import { exitProcess } from "../process/shutdown.ts";
import { describeStartError } from "../process/stack-traces.ts";
import type { Trial } from "./trial.ts";

/** Resolves without waiting for `open`, so that the code after `await dydStart()` runs while a failure can be undone. */
export async function openAfterTrial(
  trial: Trial,
  { settings }: ServerState,
  open: () => Promise<void>,
): Promise<void> {
  // A bad certificate would otherwise show only past the point of no return.
  if (settings.tls) await makeServer(settings.tls);
  void trial
    .passed()
    .then(open)
    .then(
      () => (trial.leftover ? rm(trial.leftover, { recursive: true, force: true }).catch(() => {}) : undefined),
      (error: unknown) => {
        printStartError(describeStartError(error));
        exitProcess(1);
      },
    );
}
