import { readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import { expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { ANY_PORT, build, DYD, startServer } from "../../../test-support/servers.ts";

/** Before raising this, see whether what was added can lie behind an `import()`. */
const MAX_SCRIPT_BYTES = 930_000;
const FEATURES = {
  backups: "function scheduleBackups(",
  restore: "function restoreFrom(",
  certificates: "CertificateManager = class",
  health: "function healthCheck(",
  migrations: "function runMigrations(",
  "their way back": "function withWayBack(",
  S3: "function openBucket(",
  service: "function runOnService(",
  sql: "function runStatement(",
  status: "function gatherStatus(",
  watchdog: "function watchMainThread(",
};

test("a one-page site's script is small, and leaves out the features that it does not use", async () => {
  const output = await build(makeFolder({ "index.html": "<?= 1 ?>" }), ["--js"]);
  const script = readFileSync(join(output, "server.mjs"), "utf8");
  const featuresIn = (code) => Object.keys(FEATURES).filter((name) => code.includes(FEATURES[name]));
  expect(featuresIn(script)).toEqual([]);
  // The paths of the bundled files depend on where dyd is installed.
  expect(script.replace(/^(?:\/\/ | {2}")\.\.\/.*/gm, "").length).toBeLessThan(MAX_SCRIPT_BYTES);

  const deferred = readFileSync(join(output, "dyd-assets", "deferred"));
  const modules = [...script.matchAll(/dydDeferred\("[^"]+", (\w+), (\w+)\)/g)].map(([, start, end]) =>
    deferred.toString("utf8", Number(start), Number(end)),
  );
  expect(featuresIn(modules.join(""))).toEqual(Object.keys(FEATURES));
  for (const code of modules) expect(compileFunction(code)()).toBeTypeOf("function");
});

const FIRST_USE = `<?
import { closeSync, openSync } from "node:fs";
import { openFiles } from "@dyd/files";
const held = [];
let limit;
try { for (;;) held.push(openSync("/dev/null")); } catch (error) { limit = error.code; }
const files = openFiles("s3://bucket");
const [early, late] = [await files.get("").catch((error) => error), await files.get("a").catch((error) => error)];
for (const descriptor of held) closeSync(descriptor);
ctx.json({ limit, codes: [early.code, late.code], isOneClass: early.constructor === late.constructor, stack: late.stack });
?>`;

test.skipIf(process.platform === "win32").each([
  ["serve", async (site) => [[process.execPath, DYD, "serve", site]]],
  ["an executable", (site) => build(site).then((file) => [[file], dirname(file)])],
  ["--js", (site) => build(site, ["--js"]).then((folder) => [[process.execPath, join(folder, "server.mjs")], folder])],
])("under %s, a feature is first used when the build is deleted and no file can be opened", async (_, prepare) => {
  const [command, built] = await prepare(makeFolder({ "index.html": FIRST_USE }));
  const args = ["-c", 'ulimit -n 128; exec "$@"', "sh", ...command, ...ANY_PORT];
  const server = await startServer("/bin/sh", args, { cwd: makeFolder(), env: {} });
  if (built) rmSync(built, { recursive: true });
  const answer = JSON.parse(await server.text("/"));
  expect(answer).toMatchObject({ limit: "EMFILE", codes: ["DYD_FILE_KEY", "DYD_BAD_SETTING"], isOneClass: true });
  expect(answer.stack).not.toMatch(/dyd-|\.js/);
});
