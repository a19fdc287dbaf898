import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { layoutOf } from "../layout.ts";

/** Tells a command that runs for a service how that service is doing: a `ServiceStatus`, as JSON. */
export const STATE_VARIABLE = "DYD_INTERNAL_SERVICE";
/** Asks a command to go only as far as `dydStart`, and to hand over what it has learnt. */
export const HAND_OVER_VARIABLE = "DYD_INTERNAL_HAND_OVER";

/** The service that `install` made of this very file, if any. A copy elsewhere has none, nor has a unit written by hand. */
export function installedService(): string | undefined {
  const { name, executable, serviceUnit, environment } = layoutOf(basename(process.execPath));
  try {
    return process.execPath === executable && readFileSync(serviceUnit, "utf8").includes(environment)
      ? name
      : undefined;
  } catch {
    return undefined;
  }
}

/** The same, unless this process already has the service's settings. A server thus reads no file to find out. */
export function serviceToJoin(): string | undefined {
  const isInside = process.env.STATE_DIRECTORY?.split(":").includes(layoutOf(basename(process.execPath)).data);
  return isInside ? undefined : installedService();
}
