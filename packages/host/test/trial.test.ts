import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { openChannel } from "../src/service/swap/channel.ts";
import { TRIAL_VARIABLE, UNDO_VARIABLE } from "../src/trial/messages.ts";
import { makeSite } from "./support/site.ts";

const MAIN = `const { SECOND, AFTER } = process.env;
const migrations = [{ name: "1.sql", sql: "create table notes (text); insert into notes values ('kept')" }];
if (SECOND) migrations.push({ name: "2.sql", sql: SECOND });
await startServer({ migrations });
if (AFTER) throw new Error(AFTER);`;
const RENAME = "alter table notes rename text to body";

/** A site that has run its first migration, and the place of `install`, which agrees to each step but `lastStep`. */
async function watchedSite(lastStep) {
  const site = makeSite(MAIN);
  await site.run("migrate");
  const messages = [];
  const hear = async (message) => {
    messages.push(message);
    if (message.step === lastStep) channel.close();
  };
  const channel = await openChannel(join(makeFolder(), "channel"), hear, () => {});
  onTestFinished(() => channel.close());
  return {
    ...site,
    messages,
    steps: () => messages.map(({ step }) => step),
    env: { [TRIAL_VARIABLE]: channel.address },
    copies: join(site.home, "dyd.db-migrating"),
  };
}

test("with no migration pending, it copies nothing and listens only once install agrees", async () => {
  const site = await watchedSite();
  await site.start([], site.env);
  await expect.poll(site.steps).toEqual(["hello", "migrated", "take-over", "loaded", "ready", "listening"]);
});

test("the copy is made once the old version has ended, and goes when the new one serves", async () => {
  const site = await watchedSite();
  await site.start([], { ...site.env, SECOND: RENAME });
  expect(site.messages.slice(2, 5)).toMatchObject([
    { step: "take-over", alone: true },
    { step: "copied" },
    { step: "migrated", applied: ["2.sql"] },
  ]);
  await expect.poll(() => existsSync(site.copies)).toBe(false);
});

test("a failure after the start can be undone, and undoing it again loses no later row", async () => {
  const site = await watchedSite();
  const failed = await site.run("--addr=127.0.0.1:0", [], { ...site.env, SECOND: RENAME, AFTER: "too late" });
  expect(failed).toMatchObject({ code: 1, stderr: expect.stringContaining("too late") });
  expect(site.steps()).not.toContain("ready");
  const { copy, database } = site.messages.find(({ step }) => step === "copied");
  const undo = () => site.run("restore", [copy, "--db", database], { [UNDO_VARIABLE]: "1" });
  expect((await undo()).code).toBe(0);
  await site.run("sql", ["--write", "insert into notes (text) values ('later')"]);
  expect((await undo()).code).toBe(0);
  const { stdout } = await site.run("sql", ["--json", "select * from notes"]);
  expect(JSON.parse(stdout)).toEqual([{ text: "kept" }, { text: "later" }]);
  expect(existsSync(site.copies)).toBe(false);
});

test("a version never serves if install is gone before it agreed", async () => {
  const site = await watchedSite("ready");
  const { code, stdout, stderr } = await site.run("--addr=127.0.0.1:0", [], site.env);
  expect({ code, stdout }).toEqual({ code: 1, stdout: "" });
  expect(stderr).toContain("install ended before");
});

test("a process without the secret is not heard", async () => {
  const site = await watchedSite();
  const env = { [TRIAL_VARIABLE]: `${site.env[TRIAL_VARIABLE]}x` };
  expect((await site.run("--addr=127.0.0.1:0", [], env)).code).toBe(1);
  expect(site.messages).toEqual([]);
});
