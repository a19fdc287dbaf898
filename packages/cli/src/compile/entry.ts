import type { Site } from "@dyd/codegen";
import { locateInstalledDriver } from "@dyd/db/internal";
import { ownFile, packageFolder } from "../own-package.ts";

/** How a bundle is run: as the body of a function that the CLI calls, or inside an executable. */
export type Form = "function" | "executable";

export const ENTRY_NAME = "dyd:entry";

const META = `{ filename: dydFile, dirname: require("node:path").dirname(dydFile), url: require("node:url").pathToFileURL(dydFile).href }`;

const PRELUDES: Record<Form, string> = {
  function: "const dydFile = dydHost.mainFile;",
  executable: "const dydFile = process.execPath;",
};

function hostOf(form: Form): string {
  if (form === "function") return "dydHost";
  const drivers = [locateInstalledDriver().script, packageFolder("pg")];
  return `executableHost(${drivers.map((path) => `() => require(${JSON.stringify(path)})`).join(", ")})`;
}

/** What stands before the bundled code. It gives `import.meta` a meaning, since the modules are no longer files. */
export function wrapperOf(form: Form): string {
  return `"use strict"; ${PRELUDES[form]} const dydMeta = ${META};`;
}

/** The site loads on demand: after `.env` is read, and not at all for `--help`. */
export function entryModule(site: Site, form: Form): string {
  const load = site.main ? `import("./main.ts")` : `import("./dyd.ts").then((site) => site.dydStart())`;
  return `import { executableHost, launch } from ${JSON.stringify(ownFile("launch.js"))};
launch(${hostOf(form)}, () => ${load});`;
}
