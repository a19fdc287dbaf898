import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction, constants } from "node:vm";
import { installedDriver, installedPostgresDriver, isFilePath, locateInstalledDriver } from "@dyd/db/internal";
import type { Host } from "@dyd/host/internal";
import { backupProgramFor, type Invocation } from "@dyd/host/internal/command-line";
import type { MountedAsset } from "@dyd/runtime/internal";
import { ownFile } from "../own-package.ts";

/** All that a process needs to run a compiled site. It can be sent to another process. */
export interface SiteRun {
  root: string;
  code: string;
  deferred: string;
  sourceMap: string;
  assets: MountedAsset[];
  invocation: Invocation;
  /** Under `dyd dev`, where the proxy expects the site. */
  devSocket?: string;
  /** Set under `dyd/testing`. */
  isTest?: boolean;
}

/** Runs a bundle in this process, in the site's folder. Nothing is written to disk. */
export function runSite(run: SiteRun, overrides?: Partial<Host>): void {
  const mainFile = join(run.root, "main.ts");
  const host: Host = {
    mainFile,
    program: "dyd",
    invocation: () => run.invocation,
    sourceMap: () => run.sourceMap,
    assets: () => run.assets,
    sqliteDriver: installedDriver,
    backupProgram: () => backupProgramFor(locateInstalledDriver().script),
    postgresDriver: installedPostgresDriver,
    prepareWorkers(cluster) {
      cluster.setupPrimary({ exec: ownFile("runner.js"), args: [] });
      cluster.on("message", (worker, message) => message === "dyd:waiting" && worker.send(run));
    },
    ...overrides,
  };
  process.chdir(run.root);
  const require = createRequire(mainFile);
  const packages = { require, import: (file: string): Promise<unknown> => import(pathToFileURL(file).href) };
  const options = { filename: mainFile, importModuleDynamically: constants.USE_MAIN_CONTEXT_DEFAULT_LOADER };
  let deferred: Buffer | undefined;
  const script = compileFunction(run.code, ["require", "dydHost", "dydDeferredBytes"], options);
  script(require, { ...host, packages }, () => (deferred ??= Buffer.from(run.deferred)));
}

/** Resolves the paths in flags now, since the process is about to change to the site's folder. */
export function withAbsolutePaths(invocation: Invocation): Invocation {
  const flags = { ...invocation.flags };
  for (const name of ["tls-cert", "tls-key", "db", "files", "backup-to"]) {
    const value = flags[name];
    if (typeof value === "string" && isFilePath(value)) flags[name] = resolve(value);
  }
  for (const name of ["addr", "http-addr"]) {
    const value = flags[name];
    if (typeof value === "string") flags[name] = value.replace(/(?<=^unix:).+/, (path) => resolve(path));
  }
  return { ...invocation, flags };
}
