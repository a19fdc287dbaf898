import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** The path of a built entry point. Every built file lies directly in `dist`. */
export function ownFile(name: string): string {
  return fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
}

export function ownVersion(): string {
  return JSON.parse(readFileSync(ownFile("../package.json"), "utf8")).version;
}
