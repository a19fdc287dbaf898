import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { commitOf } from "./git.ts";

const MAX_FIELD_LENGTH = 214;

/** Which site this is. It is fixed when the site is compiled. */
export interface Release {
  /** From package.json, or else the folder's. */
  name: string;
  version: string | null;
  commit: string | null;
  /** Null for a program that dyd did not compile. */
  dyd: string | null;
}

export interface Version extends Release {
  node: string;
}

let compiled: Release | undefined;

export function readRelease(folder: string, dyd: string | null): Release {
  const { name, version } = manifestIn(folder);
  return {
    name: oneLine(name) ?? oneLine(basename(folder)) ?? "site",
    version: oneLine(version),
    commit: commitOf(folder),
    dyd,
  };
}

export function useRelease(release: Release): void {
  compiled = release;
}

/** The version of the site in this process. One that is run without the bundler is taken from its script's folder. */
export function runningVersion(): Version {
  compiled ??= readRelease(dirname(resolve(process.argv[1] ?? "main.ts")), null);
  return versionOf(compiled);
}

export function versionOf(release: Release): Version {
  return { ...release, node: process.versions.node };
}

/** `shop 1.2.0 (commit 3f2a9c1d04be), dyd 0.4.0, Node 22.11.0` */
export function describeVersion({ name, version, commit, dyd, node }: Version): string {
  const site = [name, version, commit && `(commit ${commit.slice(0, 12)})`].filter(Boolean).join(" ");
  return [site, dyd && `dyd ${dyd}`, `Node ${node}`].filter(Boolean).join(", ");
}

/** What a server prints as it starts, in the format of its log. */
export function startLine(version: Version, log: string | undefined): string {
  const message = describeVersion(version);
  return log === "json"
    ? JSON.stringify({ time: new Date().toISOString(), level: "info", message, ...version })
    : message;
}

function manifestIn(folder: string): { name?: unknown; version?: unknown } {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8").replace(/^\uFEFF/, "")) ?? {};
  } catch {
    return {};
  }
}

function oneLine(value: unknown): string | null {
  if (typeof value !== "string") return null;
  const text = value.replace(/\p{Cc}/gu, " ").trim();
  return text.slice(0, MAX_FIELD_LENGTH) || null;
}
