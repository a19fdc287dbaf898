// Whether this machine can run the service, and whether its name is free.
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, lstatSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import type { Layout } from "./layout.ts";
import { readUnit } from "./present-units.ts";
import { unitProperties } from "./systemctl.ts";
import { commandWords, valuesOf } from "./unit-syntax.ts";

const PROGRAM_FOLDERS = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:/usr/games:/snap/bin";
/** From the help of every site's executable. */
const SITE_MARK = ": a web site built with dyd";

export function checkMachine(command: string): void {
  if (process.platform !== "linux")
    throw new Error(`${command} needs Linux with systemd, and this is ${process.platform}.`);
  if (!existsSync("/run/systemd/system"))
    throw new Error(`${command} needs systemd, which is not running on this machine.`);
  if (process.getuid?.() !== 0) throw new Error(`${command} needs root. Run it with sudo.`);
}

/** Whether the service is a site's: installed, or set up by hand. */
export function isSiteService({ name, serviceUnit, executable, environment }: Layout): boolean {
  const { text, own } = readUnit(serviceUnit);
  if (commandWords(valuesOf(own, "ExecStart")[0] ?? "", name, {})[0] !== executable) return false;
  return text.includes(environment) || isSiteExecutable(executable);
}

/** Throws unless the name is a site's or no one's. */
export function checkNameIsFree(layout: Layout): void {
  const owner = isSiteService(layout)
    ? undefined
    : (unitOf(layout) ?? programOf(layout) ?? accountOf(layout) ?? folderOf(layout));
  if (owner) throw new Error(`The name ${layout.name} is taken by ${owner}. Choose another with --name.`);
}

function unitOf({ name, serviceUnit, socketUnit, settings }: Layout): string | undefined {
  if (existsSync(serviceUnit)) return `another service, ${serviceUnit}`;
  for (const unit of [`${name}.service`, `${name}.socket`]) {
    const { LoadState, FragmentPath } = unitProperties(unit, "LoadState", "FragmentPath");
    // An install or uninstall that was cut off may have left these.
    const isLeftOver = [serviceUnit, socketUnit].includes(FragmentPath) && existsSync(settings);
    if (LoadState !== "not-found" && !isLeftOver) return `another service, ${FragmentPath || unit}`;
  }
  return undefined;
}

function programOf({ name, executable }: Layout): string | undefined {
  const other = `${PROGRAM_FOLDERS}:${process.env.PATH}`
    .split(":")
    .filter(isAbsolute)
    .map((folder) => join(folder, name))
    .filter((path) => existsSync(path) && realpathSync(path) !== process.execPath)
    .find(
      (path) => !existsSync(executable) || realpathSync(path) !== realpathSync(executable) || !isSiteExecutable(path),
    );
  return other && `another program, ${other}`;
}

/** systemd would run the site as that user or group, with its rights. */
function accountOf({ name }: Layout): string | undefined {
  const has = (table: string): boolean => spawnSync("getent", [table, name]).status === 0;
  return has("passwd") ? "a user" : has("group") ? "a group" : undefined;
}

/** systemd would give these folders to the site, and remove the one in /run. */
function folderOf({ name, data, privateData, settings }: Layout): string | undefined {
  if (name === "private") return "systemd's folder /var/lib/private";
  const entriesOf = (path: string): string[] => {
    if (!existsSync(path)) return [];
    return statSync(path).isDirectory() ? readdirSync(path) : [name];
  };
  const wasInstalled = existsSync(settings);
  const isSites = (path: string): boolean => {
    const entries = entriesOf(path);
    if (entries.includes("dyd.db") || entries.every((entry) => entry === ".env" || entry.startsWith("dyd.")))
      return true;
    return wasInstalled && (path === privateData || lstatSync(path).isSymbolicLink());
  };
  const others = wasInstalled || entriesOf(privateData).length > 0 ? [] : [`/var/cache/${name}`, `/run/${name}`];
  const other = [data, privateData].find((path) => !isSites(path)) ?? others.find((path) => entriesOf(path).length > 0);
  return other && `another program's data, ${other}`;
}

/** Looks inside the file, since an unknown program must not be run. */
function isSiteExecutable(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const [file, chunk] = [openSync(path, "r"), Buffer.alloc(1 << 22)];
  try {
    for (let position = 0; ; position += chunk.length - SITE_MARK.length) {
      const length = readSync(file, chunk, 0, chunk.length, position);
      if (chunk.subarray(0, length).includes(SITE_MARK)) return true;
      if (length < chunk.length) return false;
    }
  } finally {
    closeSync(file);
  }
}
