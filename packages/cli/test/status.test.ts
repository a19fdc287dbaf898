/** @module-tag slow */
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { deploy, dyd, TARGETS } from "../../../test-support/servers.ts";

const COMMIT = "0123456789abcdef".repeat(3).slice(0, 40);
const SITE = {
  "package.json": '{ "name": "shop", "version": "1.2.0" }',
  ".git/HEAD": `${COMMIT}\n`,
  "migrations/1_notes.sql": "create table notes (body text)",
  "index.html": "Hello",
};
const LINE = /^shop 1\.2\.0 \(commit 0123456789ab\), dyd \d+\.\d+\.\d+, Node \d+\.\d+\.\d+\n$/;

test.each(TARGETS)("a site says its version when asked, at start and in status: %s", async (target) => {
  const site = await deploy(target, makeFolder(SITE));
  const { stdout: line } = await site.run("serve", ["--version"]);
  expect(line).toMatch(LINE);
  const server = await site.start(["--backup-to", makeFolder()]);
  await expect.poll(() => server.stdout).toContain("backed up to");
  expect(server.stdout.split(line)).toHaveLength(2);
  await server.stop();
  const files = readdirSync(site.home);
  const { code, stdout } = await site.run("status", ["--json"]);
  expect([code, JSON.parse(stdout)]).toMatchObject([
    0,
    { version: { name: "shop", commit: COMMIT }, migrations: { pending: [] }, backups: { everySeconds: 3600 } },
  ]);
  expect(readdirSync(site.home)).toEqual(files);
  expect((await (await site.start()).request("/.dyd.db-status/backups.json")).status).toBe(404);
});

test("dyd --version stays a bare number for programs, unless a site is named", async () => {
  const cwd = makeFolder(SITE);
  expect((await dyd(["--version"], { cwd })).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect((await dyd(["--version", cwd])).stdout).toMatch(LINE);
});

test("status reports on a database that main.ts uses before it starts, and leaves no journal", async () => {
  const main = `import { openDatabase } from "@dyd/db";
import { dydStart } from "./dyd.ts";
await openDatabase("dyd.db").get("select 1");
await dydStart();`;
  const cwd = makeFolder({ ...SITE, "main.ts": main });
  await dyd(["migrate"], { cwd });
  expect(await dyd(["status"], { cwd })).toMatchObject({ code: 0, stdout: expect.stringContaining("All is well.") });
  expect(readdirSync(cwd).filter((name) => name.startsWith("dyd.db"))).toEqual(["dyd.db"]);
  writeFileSync(join(cwd, "dyd.db"), "damaged".repeat(999));
  expect(await dyd(["status"], { cwd })).toMatchObject({ code: 1, stdout: expect.stringContaining("! database") });
});

test("commands on data say nothing of how pages are served, and nothing takes backups for the site's files", async () => {
  const main = 'import { dydStart } from "./dyd.ts";\nawait dydStart();';
  const cwd = makeFolder({ ...SITE, "main.ts": main, "prices.xyz": "1" });
  await dyd(["migrate"], { cwd });
  for (const args of [["backup", "backups/"], ["status"]])
    expect(await dyd(args, { cwd })).toMatchObject({ code: 0, stderr: "" });
  expect(readdirSync(join(cwd, "backups"))).toContain("backup-order");
  expect((await dyd(["migrate"], { cwd })).stderr).toContain("Not served: prices.xyz. ");
});

test.each([
  ["bad.html:1", { "main.ts": 'import { dydStart } from "./dyd.ts";\nawait dydStart();', "bad.html": "<? if ( ?>" }],
  ["migrations/2_bad.sql:1", { "migrations/2_bad.sql": Buffer.from([255]) }],
])("status still reports when the site does not compile: %s", async (place, files) => {
  const { code, stdout } = await dyd(["status", "--json"], { cwd: makeFolder({ ...SITE, ...files }) });
  expect([code, JSON.parse(stdout)]).toMatchObject([
    1,
    { version: { name: "shop" }, problems: [{ item: "site", message: expect.stringContaining(place) }] },
  ]);
});

test("a migration that cannot be read does not keep jobs from being listed", async () => {
  const cwd = makeFolder(SITE);
  await dyd(["migrate"], { cwd });
  writeFileSync(join(cwd, "migrations/2_bad.sql"), Buffer.from([255]));
  expect(await dyd(["jobs"], { cwd })).toMatchObject({ code: 0, stdout: expect.stringContaining("no job") });
});
