// What a server already has of a service, whether `install` wrote it or someone did by hand.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Layout } from "./layout.ts";
import { fillSpecifiers, parseEnvironment, parseUnit, type Setting, splitWords, valuesOf } from "./unit-syntax.ts";

/** Of two drop-ins with one name, the one in the later folder counts. */
const UNIT_FOLDERS = ["/usr/lib/systemd/system", "/run/systemd/system", "/etc/systemd/system"];

export interface PresentUnit {
  /** Empty if there is no such unit. */
  text: string;
  own: Setting[];
  dropIns: Setting[];
}

export function textAt(path: string): string {
  return existsSync(path) ? readFileSync(path, "utf8") : "";
}

export function readUnit(path: string): PresentUnit {
  const dropIns = new Map<string, string>();
  for (const folder of UNIT_FOLDERS.map((folder) => join(folder, `${basename(path)}.d`)).filter(existsSync))
    for (const file of readdirSync(folder)) if (file.endsWith(".conf")) dropIns.set(file, join(folder, file));
  const text = textAt(path);
  return {
    text,
    own: parseUnit(text),
    dropIns: [...dropIns.keys()].sort().flatMap((file) => parseUnit(textAt(dropIns.get(file) as string))),
  };
}

export function streamsIn(settings: Setting[], name: string): string[] {
  return valuesOf(settings, "ListenStream").map((stream) => fillSpecifiers(stream, name));
}

/** The variables that systemd gives a service with these settings. `read` returns the text of an environment file. */
export function variablesIn(settings: Setting[], { name }: Layout, read = textAt): NodeJS.Dict<string> {
  const pairs = valuesOf(settings, "Environment")
    .flatMap(splitWords)
    .map((word) => fillSpecifiers(word, name).split(/=(.*)/s, 2));
  const files = valuesOf(settings, "EnvironmentFile").map((path) => fillSpecifiers(path.replace(/^-/, ""), name));
  return Object.assign(Object.fromEntries(pairs), ...files.map((path) => parseEnvironment(read(path))));
}
