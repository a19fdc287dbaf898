import { cpSync } from "node:fs";
import { makeFolder } from "../../test-support/folder.ts";

export * from "../../test-support/servers.ts";

/** A copy of an example outside the checkout, without any data that a local run left in it. */
export function copyOf(name) {
  const folder = makeFolder();
  const filter = (path) => !/\.db(?:-\w+)?$|[/\\](?:dist|\.env)$/.test(path);
  cpSync(new URL(`../${name}`, import.meta.url), folder, { recursive: true, filter });
  return folder;
}
