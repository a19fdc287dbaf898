// The hardened service writes only in its data folder, and reads only what anyone may.
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { UsageError } from "../command-line/flags.ts";
import type { Layout } from "./layout.ts";
import { fillSpecifiers, type Setting, splitWords, valuesOf } from "./unit-syntax.ts";

const HIDDEN = ["/home", "/root", "/run/user", "/tmp", "/var/tmp"];
/** With one of these, someone has arranged what the service may read. */
const GRANTS = ["User", "Group", "SupplementaryGroups", "LoadCredential", "BindPaths", "BindReadOnlyPaths"];

/** `given` returns a setting from its flag or its variable, and `unit` has the service's settings and drop-ins. */
export function checkPaths(layout: Layout, unit: Setting[], given: (flag: string) => string | undefined): void {
  const { name, data, privateData } = layout;
  const listed = (key: string): string[] =>
    valuesOf(unit, key)
      .flatMap(splitWords)
      .map((word) => fillSpecifiers(word, name).replace(/^[-+]+/, ""));
  const folder = listed("WorkingDirectory").at(-1) ?? data;
  if (![data, privateData].includes(resolve(folder)))
    throw new Error(
      `${name}.service works in ${folder}. Move its data to ${data}, and make that its WorkingDirectory.`,
    );
  if (/^(?:no|false|off|0)$/i.test(listed("DynamicUser").at(-1) ?? "")) return;
  const writable = [
    privateData,
    ...listed("StateDirectory").map((path) => resolve("/var/lib", path)),
    ...listed("ReadWritePaths"),
    ...listed("BindPaths").map((pair) => pair.split(":")[1] ?? pair),
  ];
  for (const flag of ["db", "files", "backup-to"]) {
    const value = given(flag);
    if (value === undefined || /^[a-z][a-z\d+.-]+:\/\//i.test(value) || isInside(resolve(data, value), writable))
      continue;
    throw new UsageError(
      `--${flag} names ${value}, and the service can write only in ${data}. Name a place there, or allow this one with ReadWritePaths= in a drop-in of ${name}.service.`,
    );
  }
  if (GRANTS.some((key) => listed(key).length > 0)) return;
  for (const flag of ["tls-cert", "tls-key"]) {
    const path = resolve(data, given(flag) ?? "");
    if (isInside(path, writable) || !existsSync(path) || [path, realpathSync(path)].every(isPublic)) continue;
    throw new UsageError(
      `--${flag} names ${path}, which the service's user cannot read. Put the file in ${data}, or give the service the file's group with SupplementaryGroups= in a drop-in of ${name}.service.`,
    );
  }
}

function isInside(path: string, folders: string[]): boolean {
  return folders.some((folder) => `${path}/`.startsWith(`${resolve(folder)}/`));
}

function isPublic(path: string): boolean {
  const canEnter = (folder: string): boolean =>
    folder === "/" || ((statSync(folder).mode & 0o001) !== 0 && canEnter(dirname(folder)));
  return !isInside(path, HIDDEN) && (statSync(path).mode & 0o004) !== 0 && canEnter(dirname(path));
}
