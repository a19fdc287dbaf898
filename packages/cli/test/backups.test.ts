/** @module-tag slow */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { openFiles } from "@dyd/files";
import { expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { deploy, TARGETS } from "../../../test-support/servers.ts";

const FILES = 200;
const SITE = {
  "migrations/1.sql": "create table notes (body text); insert into notes values ('seed');",
  "index.html": `<?= (await ctx.db.get("select body from notes")).body ?>`,
  "steps.html": `<? import { steps } from "./lib/steps.ts" ?><?= steps ?>`,
  "lib/steps.ts": `import { createHook } from "node:async_hooks";
export let steps = 0;
createHook({ init: (_id, type) => void (/^(FSREQ|Immediate)/.test(type) && steps++) }).enable();`,
};

test.each(TARGETS)("%s makes backups off its event loop, restores them, and does not serve them", async (target) => {
  const site = await deploy(target, makeFolder(SITE));
  const flags = ["--backup-to", "backups"];
  const files = openFiles(join(site.home, "dyd.files"));
  await Promise.all(Array.from({ length: FILES }, (_, index) => files.put(`${index}`, "text")));
  const first = await site.start(flags);
  await expect.poll(() => first.stdout, { timeout: 60_000 }).toContain(`${FILES} of them new`);
  expect(Number(await first.text("/steps"))).toSatisfy((steps) => steps > 0 && steps < FILES);
  await first.stop();
  const name = readdirSync(join(site.home, "backups")).find((each) => each.endsWith(".db"));
  expect(await site.run("restore", ["backups", "--db", "other.db"])).toMatchObject({ code: 0, stderr: "" });
  const second = await site.start([...flags, "--db", "other.db"]);
  expect([await second.text("/"), (await second.request(`/backups/${name}`)).status]).toEqual(["seed", 404]);
  await second.stop();
});
