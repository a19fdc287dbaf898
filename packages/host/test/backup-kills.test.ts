/** @module-tag slow */
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { seeded } from "../../../test-support/random.ts";
import { backupsIn, makeData, makePlace, site, versionsIn } from "./support/stored-files.ts";

const ROUNDS = 6;
// A moment is counted in calls on files and sockets and in turns between blocking ones, which reaches the short steps that a timer would miss.
const KILLER = `let count = 0;
require("node:async_hooks").createHook({
  init(_id, type) {
    if (process.env.ONLY_WHILE && !require("node:fs").existsSync(process.env.ONLY_WHILE)) return;
    if (/^(FSREQ|HTTPCLIENT|Immediate)/.test(type) && ++count === Number(process.env.KILL_AT)) process.kill(process.pid, "SIGKILL");
  },
}).enable();
process.on("exit", () => require("node:fs").writeSync(1, "calls: " + count));`;
const NODE_OPTIONS = `--require ${join(makeFolder({ "killer.cjs": KILLER }), "killer.cjs")}`;

async function countCalls(data, args, env = {}) {
  return Number(/calls: (\d+)/.exec((await data.run(args, { ...env, NODE_OPTIONS })).stdout)[1]);
}
const killAt = (data, args, moment, env = {}) => data.run(args, { ...env, NODE_OPTIONS, KILL_AT: String(moment) });

function changeSome(data, random) {
  const text = () => `text ${random.below(1e9)}`;
  return data.change({ [random.below(3)]: null, [3 + random.below(3)]: text(), [random.below(6)]: text(), 6: text() });
}

test.each(["folder", "S3"])(
  "backups to a %s that are killed leave every listed backup whole",
  async (kind) => {
    const random = seeded(kind.length);
    const place = await makePlace(kind);
    const data = makeData(place);
    const backup = ["backup", place.path];
    await changeSome(data, random);
    await data.run(backup);
    // Removing the older backups gives each run something to prune.
    const prepare = async () => {
      for (const name of backupsIn(place).slice(0, -1)) place.remove(name);
      await changeSome(data, random);
    };
    await prepare();
    const calls = await countCalls(data, backup);
    const codes = [];
    for (let round = 0; round < ROUNDS; round++) {
      await prepare();
      codes.push((await killAt(data, backup, calls - random.below(Math.min(calls, 160)))).code);
      for (const name of backupsIn(place)) {
        const copy = makeData(place);
        expect(await copy.run(["restore", `${place.path}/${name}`])).toMatchObject({ code: 0, stderr: "" });
        expect(await copy.texts()).toEqual(await copy.rows());
      }
    }
    expect(codes).toContain("SIGKILL");

    for (const name of backupsIn(place)) place.remove(name);
    expect(await data.run(backup)).toMatchObject({ code: 0, stderr: "" });
    expect(versionsIn(place)).toHaveLength(Object.keys(await data.rows()).length);
    expect([place.names("stored-files/lists").length, place.names("stored-files/runs")]).toEqual([1, []]);
    expect(readdirSync(join(data.folder, "unfinished"))).toEqual([]);
  },
  60_000,
);

test.each(["folder", "S3"])(
  "a restore from a %s that is killed leaves rows and files that match",
  async (kind) => {
    const random = seeded(kind.length);
    const place = await makePlace(kind);
    const data = makeData(place);
    const restore = ["restore", place.path];
    await changeSome(data, random);
    const after = await data.rows();
    await data.run(["backup", place.path]);
    const replacing = { ONLY_WHILE: `${data.database}-restoring` };
    await data.change({ 6: "changed" });
    const [all, last] = [await countCalls(data, restore), await countCalls(data, restore, replacing)];
    // One kill comes at any time, and one in each stretch of the calls that replace the database and the files.
    const stretch = Math.floor(last / ROUNDS);
    const kills = Array.from({ length: ROUNDS }, (_, index) => [
      last - stretch * index - random.below(stretch),
      replacing,
    ]);
    const outcomes = [];
    for (const [moment, env] of [[1 + random.below(all), {}], ...kills]) {
      await data.change({ 6: `changed ${moment}` });
      const before = await data.rows();
      await killAt(data, restore, moment, env);
      const server = await site.start(data.flags);
      await server.stop();
      outcomes.push(/restore was interrupted(,| before)/.exec(server.stdout)?.[1]);
      const rows = await data.rows();
      expect([before, after]).toContainEqual(rows);
      expect(await data.texts()).toEqual(rows);
    }
    expect(outcomes).toEqual(expect.arrayContaining([",", " before"]));
    expect(await data.run(restore)).toMatchObject({ code: 0, stderr: "" });
    expect(readdirSync(data.folder).filter((name) => name.startsWith("restoring"))).toEqual([]);
    expect(readdirSync(join(data.folder, "unfinished"))).toEqual([]);
  },
  60_000,
);

test("data that was copied elsewhere after a killed restore is refused until it is restored again", async () => {
  const place = await makePlace("folder");
  const [data, copy] = [makeData(place), makeData(place)];
  await data.change({ a: "one" });
  await data.run(["backup", place.path]);
  await killAt(data, ["restore", place.path], 10, { ONLY_WHILE: `${data.database}-restoring` });
  cpSync(data.home, copy.home, { recursive: true });
  expect(await copy.run(["--addr", "127.0.0.1:0"])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Run restore again/),
  });
  expect(await copy.run(["restore", place.path])).toMatchObject({ code: 0, stderr: "" });
  expect(await copy.texts()).toEqual({ a: "one" });
});
