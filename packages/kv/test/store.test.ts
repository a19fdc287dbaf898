import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { ENGINES } from "../../../test-support/engines.ts";
import { run, script } from "../../../test-support/processes.ts";
import * as api from "../src/index.ts";
import { opened } from "./opened.ts";

const VALUES = [
  ...[null, true, false, 0, -0, 1.5, 2 ** 53, -1e300, 5e-324, Number.NaN, Number.NEGATIVE_INFINITY, 1n, -(10n ** 30n)],
  ...["", "12", "true", "{}", "é日😀", "a\0b", "\ud800", new Date(1234), Buffer.from([0, 255]), new Uint8Array(0)],
  ...[[], { a: [1, null, { b: "\0" }] }],
];
const cycle = { list: [] };
cycle.list.push(cycle);

test("the exports are pinned", () => {
  expect(Object.keys(api)).toEqual(["openKV"]);
});

describe.each(ENGINES)("%s", (engine) => {
  test("values come back as they went in, and compare equal", async () => {
    const { kv } = await opened(engine);
    for (const value of VALUES) {
      await kv.set("k", value);
      expect(await kv.get("k")).toStrictEqual(value);
      expect([await kv.compareAndSet("k", "other", 1), await kv.compareAndSet("k", value, 1)]).toEqual([false, true]);
    }
    expect([await kv.delete("k"), await kv.delete("k"), await kv.get("k")]).toEqual([true, false, undefined]);
  });

  test.each([
    ["DYD_KV_VALUE", '"k" cannot be set: value.f is a function', "k", { f() {} }],
    ["DYD_KV_VALUE", "value.list[0] is a cycle", "k", cycle],
    ["DYD_KV_VALUE", "is a Map", "k", new Map()],
    ["DYD_KV_VALUE", "is undefined", "k", undefined],
    ["DYD_KV_KEY", "longer than 1024 bytes", "é".repeat(513), 1],
    ["DYD_KV_ARGUMENT", "must be a string", 7, 1],
  ])("%s (%s) stores nothing of its batch", async (code, message, key, value) => {
    const { kv, keys } = await opened(engine);
    const batch = kv.batchSet([
      { key: "a", value: 1 },
      { key, value },
    ]);
    await expect(batch).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
    expect(await keys()).toEqual([]);
  });

  test("a prefix is literal and case-sensitive; LIKE is neither; order is by code point", async () => {
    const { kv, keys } = await opened(engine);
    const all = ["A_B1", "a\\c", "a_b1", "axb1", "z", "É", "é", "\uffff", "😀"];
    await kv.batchSet(all.toReversed().map((key) => ({ key, value: key })));
    const like = async (pattern) => (await kv.getLike(pattern)).map(({ value }) => value);
    expect(await keys()).toEqual(all);
    expect(await keys({ prefix: "a_b" })).toEqual(["a_b1"]);
    expect(await keys({ prefix: "a", after: "a\\c", limit: 1 })).toEqual(["a_b1"]);
    expect([await like("a_b%"), await like("é"), await like("a\\_")]).toEqual([
      ["A_B1", "a_b1", "axb1"],
      ["é"],
      ["a\\c"],
    ]);
    expect(await kv.deleteLike("_")).toBe(5);
  });

  test("an expired key is absent for every method, and is swept from disk", async () => {
    const { kv, db, keys } = await opened(engine);
    for (const key of ["count", "swap", "gone", "kept"]) await kv.set(key, 5, { ttl: 30 });
    await kv.set("kept", 6);
    await sleep(60);
    expect([await kv.get("gone"), await kv.delete("gone"), await kv.deleteLike("g%"), await keys()]).toEqual([
      undefined,
      false,
      0,
      ["kept"],
    ]);
    expect(await kv.increment("count")).toBe(1);
    expect([await kv.compareAndSet("swap", 5, 1), await kv.compareAndSet("swap", undefined, 2)]).toEqual([false, true]);
    await kv.close();
    await api.openKV(db).get("kept");
    await expect.poll(() => db.get`select count(*) as n from dyd_kv`).toEqual({ n: 3 });
  });

  test("increment sets an expiry only as it creates, and refuses what is no number", async () => {
    const { kv } = await opened(engine);
    expect([await kv.increment("n", 2), await kv.increment("n", 0.5, { ttl: 1 })]).toEqual([2, 2.5]);
    await kv.increment("brief", 1, { ttl: 1 });
    await sleep(20);
    expect([await kv.get("n"), await kv.get("brief")]).toEqual([2.5, undefined]);
    for (const value of ["1", true, Number.NaN, Number.MAX_SAFE_INTEGER]) {
      await kv.set("n", value);
      await expect(kv.increment("n")).rejects.toMatchObject({ code: "DYD_KV_TYPE" });
      expect(await kv.get("n")).toBe(value);
    }
  });

  test("increment and compareAndSet are atomic across processes, which then end by themselves", async () => {
    const { kv, location } = await opened(engine);
    const worker = script(`import { openKV } from "${new URL("../dist/index.js", import.meta.url)}";
      const kv = openKV(${JSON.stringify(location)});
      await Promise.all(Array.from({ length: 100 }, () => kv.increment("a")));
      for (let won = 0; won < 100; ) { const seen = await kv.get("b"); won += await kv.compareAndSet("b", seen, (seen ?? 0) + 1); }`);
    expect(await Promise.all([1, 2, 3].map(() => run(...worker)))).toMatchObject(
      Array(3).fill({ code: 0, stderr: "" }),
    );
    expect([await kv.get("a"), await kv.get("b")]).toEqual([300, 300]);
  });

  test("getTime reads dates, and times as SQLite and Go write them", async () => {
    const { kv } = await opened(engine);
    const time = new Date("2024-02-29T13:04:05Z");
    const timeOf = (value) => kv.set("t", value).then(() => kv.getTime("t"));
    for (const value of [
      time,
      "2024-02-29 13:04:05",
      "2024-02-29T14:04:05+01:00",
      "2024-02-29 08:04:05.0001 -0500 EST m=+0.1",
    ]) {
      expect(await timeOf(value)).toEqual(time);
    }
    expect(await timeOf(null)).toBeNull();
    for (const value of ["2023-02-29", "soon", 7])
      await expect(timeOf(value)).rejects.toMatchObject({ code: "DYD_KV_TYPE" });
  });

  test("it joins a transaction, even as its first use, and leaves the database open", async () => {
    const { kv, db, keys } = await opened(engine);
    await expect(db.transaction(() => kv.set("a", 1).then(() => Promise.reject(new Error("undo"))))).rejects.toThrow(
      "undo",
    );
    await db.transaction(() => kv.batchSet([{ key: "b", value: 1 }]));
    await api.openKV(db, { table: 'other "one"' }).set("c", 1);
    expect(await keys()).toEqual(["b"]);
    await kv.close();
    await expect(kv.get("b")).rejects.toMatchObject({ code: "DYD_DB_CLOSED" });
    expect(await db.get`select 1 as n`).toEqual({ n: 1 });
  });

  test("a two-column table of text is adopted", async () => {
    const { kv, db } = await opened(engine);
    await db.exec(
      "create table dyd_kv (key text primary key, value text not null); insert into dyd_kv values ('a', '5')",
    );
    await kv.set("b", null);
    expect((await kv.list()).map(({ value }) => value)).toEqual(["5", null]);
  });

  test.runIf(engine === "postgres")("one whose values would change is refused", async () => {
    const { kv, db } = await opened(engine);
    await db.exec("create table dyd_kv (key text primary key, value bigint)");
    await expect(kv.get("a")).rejects.toMatchObject({ code: "DYD_KV_TABLE" });
  });

  test("another kind of table is left alone", async () => {
    const { kv, db } = await opened(engine);
    await db.exec("create table dyd_kv (id integer)");
    await expect(kv.get("a")).rejects.toMatchObject({ code: "DYD_KV_TABLE" });
  });
});
