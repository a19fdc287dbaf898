import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Layout, versionFiles } from "../layout.ts";
import type { PlannedFile } from "../plan.ts";
import { copyExecutable, linkExecutable, move, readJson, remove, sync, writeJson, writeSynced } from "./disk.ts";
import { beside, placesOf } from "./places.ts";

/** An executable, with its units and variables. */
export interface Version {
  source: string;
  files: PlannedFile[];
}

/** The journal of one attempt to replace a version. */
export interface Attempt {
  command: "install" | "rollback";
  socketChanges: boolean;
  /** The paths that the new version has, and those that the old one had. */
  staged: string[];
  existed: string[];
}

function pathsOf(layout: Layout): string[] {
  return [...versionFiles(layout), layout.executable];
}

export function installedFiles(layout: Layout): PlannedFile[] {
  return versionFiles(layout)
    .filter((path) => existsSync(path))
    .map((path) => ({ path, content: readFileSync(path, "utf8"), mode: statSync(path).mode & 0o777 }));
}

/** Writes all that takes room on the disk, under names that nothing uses yet. */
export function stage(layout: Layout, { source, files }: Version): Pick<Attempt, "staged" | "existed"> {
  const { outgoing, runner } = placesOf(layout);
  for (const folder of [layout.settings, layout.versions]) {
    mkdirSync(dirname(folder), { recursive: true, mode: 0o755 });
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const parent of [dirname(folder), dirname(dirname(folder))]) sync(parent);
  }
  const executable = beside(layout.executable, "new");
  copyExecutable(source, executable);
  linkExecutable(source === process.execPath ? executable : process.execPath, runner);
  for (const { path, content, mode } of files) writeSynced(beside(path, "new"), content, mode);
  const existed = pathsOf(layout).filter((path) => existsSync(path));
  for (const path of existed) {
    linkSync(path, beside(path, "old"));
    sync(dirname(path));
  }
  const isInstalled = existed.includes(layout.executable) && existed.includes(layout.serviceUnit);
  if (isInstalled && !isSameVersion(layout, { source, files })) {
    mkdirSync(outgoing);
    linkExecutable(realpathSync(layout.executable), join(outgoing, "executable"));
    writeJson(join(outgoing, "files.json"), installedFiles(layout));
  }
  return { staged: [...files.map(({ path }) => path), layout.executable], existed };
}

/** New settings for the same executable do not displace the version before, if there is one. */
function isSameVersion(layout: Layout, { source, files }: Version): boolean {
  const { previous } = placesOf(layout);
  if (!haveSameBytes(source, layout.executable)) return false;
  if (source === join(previous, "executable")) return false;
  if (existsSync(previous) && !haveSameBytes(source, join(previous, "executable"))) return true;
  const installed = installedFiles(layout);
  return files.every((file) => installed.some(({ path, content }) => path === file.path && content === file.content));
}

function haveSameBytes(one: string, other: string): boolean {
  return statSync(one).size === statSync(other).size && readFileSync(one).equals(readFileSync(other));
}

/** Puts the staged files of `paths` in place. */
export function putInPlace({ staged }: Attempt, paths: string[]): void {
  for (const path of paths) {
    if (staged.includes(path)) move(beside(path, "new"), path);
    else remove(path);
  }
}

/** Puts the old version's files back. It needs no room, and may be repeated. */
export function putBack(layout: Layout, { existed }: Attempt): void {
  for (const path of pathsOf(layout)) {
    if (!existed.includes(path)) remove(path);
    else if (existsSync(beside(path, "old"))) move(beside(path, "old"), path);
  }
}

/** Makes the version that was replaced the version before. It may be repeated. */
export function keepOutgoing(layout: Layout): void {
  const { outgoing, previous } = placesOf(layout);
  if (!existsSync(outgoing)) return;
  remove(previous);
  move(outgoing, previous);
}

/** Removes what an attempt staged, once it is settled or if it never began. */
export function clearStage(layout: Layout): void {
  const { outgoing, runner, recoveryLink, recoveryUnit, copyRecord, journal } = placesOf(layout);
  const staged = pathsOf(layout).flatMap((path) => [beside(path, "new"), beside(path, "old")]);
  const drafts = [`${copyRecord}.draft`, `${journal}.draft`];
  for (const path of [recoveryLink, recoveryUnit, copyRecord, outgoing, runner, ...staged, ...drafts]) remove(path);
  for (const folder of [layout.settings, layout.versions])
    if (existsSync(folder) && readdirSync(folder).length === 0) remove(folder);
}

export function previousVersion(layout: Layout): Version | undefined {
  const { previous } = placesOf(layout);
  const files = readJson<PlannedFile[]>(join(previous, "files.json"));
  return files && { source: join(previous, "executable"), files };
}

/** The migrations that have run since the version in `folder` last served. */
export function migrationsSince(folder: string): string[] {
  return readJson<string[]>(join(folder, "migrations.json")) ?? [];
}

export function noteMigrations(folder: string, names: string[]): void {
  if (names.length > 0 && existsSync(folder))
    writeJson(join(folder, "migrations.json"), [...new Set([...migrationsSince(folder), ...names])]);
}
