import type { Invocation } from "../command-line/flags.ts";
import { loadEnvFile } from "../settings/env-file.ts";
import { keepServingOnHangup } from "./hangup.ts";
import { divertOutput, setLogFormat, warn } from "./output.ts";
import { workerOptions } from "./worker.ts";

/** Comes before the site's code, which may fail on a misread variable, or take long enough to meet a signal. */
export function prepareProcess({ command, flags }: Invocation, isLocal = false): void {
  // The primary speaks for its workers, and `dyd dev` for the process that it starts at each save.
  const isQuiet = isLocal || workerOptions !== undefined;
  // Printed later, since the file may set the format of the log.
  const notices: string[] = [];
  loadEnvFile((notice) => notices.push(notice));
  if (command === "serve") {
    setLogFormat(flags.log ?? process.env.DYD_LOG);
    keepServingOnHangup(isQuiet);
  }
  if (flags.json) divertOutput();
  if (!isQuiet) for (const notice of notices) warn(notice);
}
