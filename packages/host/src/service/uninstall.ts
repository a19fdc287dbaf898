import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { inform } from "../process/output.ts";
import { type Layout, versionFiles } from "./layout.ts";
import { isSiteService } from "./refusals.ts";
import { systemctl } from "./systemctl.ts";

/** Removes the service and its secrets. The executable goes last, so that this can be run again if it is cut off. */
export function uninstall(layout: Layout): void {
  const { name, serviceUnit, socketUnit, settings, executable, versions, data } = layout;
  const wasCutOff = !existsSync(serviceUnit) && existsSync(settings) && executable === process.execPath;
  if (!wasCutOff && !isSiteService(layout))
    throw new Error(`No site is installed as ${name}. Give the service's name with --name.`);
  // This folder tells a later install that the data is a site's.
  mkdirSync(settings, { recursive: true, mode: 0o700 });
  writeFileSync(join(settings, "data"), `${data}\n`);
  const units = [socketUnit, serviceUnit].filter(existsSync).map((path) => basename(path));
  if (units.length > 0) systemctl("disable", "--now", ...units);
  // The service's unit goes after its socket's, since it is what marks the name as a site's.
  const caches = [`/var/cache/${name}`, `/var/cache/private/${name}`].filter(() => existsSync(layout.privateData));
  for (const path of [versions, ...caches, ...versionFiles(layout).reverse()])
    rmSync(path, { recursive: true, force: true });
  systemctl("daemon-reload");
  // Unlike a name, a pattern need not match a unit.
  systemctl("reset-failed", `${name}.[s]ervice`, `${name}.[s]ocket`);
  rmSync(executable, { force: true });
  inform(`${name} is removed. Its data stays in ${data}, where another install finds it.`);
}
