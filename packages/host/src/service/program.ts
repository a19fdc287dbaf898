import { dirname, join } from "node:path";

/** The installed module with the service's commands. A build bundles it. */
export function serviceProgramFile(): string {
  const { resolve } = process.getBuiltinModule("node:module").createRequire(import.meta.url);
  return join(dirname(resolve("@dyd/host/package.json")), "dist", "service", "main.js");
}
