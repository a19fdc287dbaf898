import { statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { listFiles, makeFolder } from "../../../test-support/folder.ts";
import { run, script } from "../../../test-support/processes.ts";
import { IMPORT, openForTest } from "./opened.ts";

const numbers = (count) => `with recursive n (id) as (select 1 union all select id + 1 from n where id < ${count})`;

async function library() {
  const path = join(makeFolder(), "test.db");
  const db = openForTest(path);
  await db.exec(`create table few (id integer primary key, name text);
    create table many (id integer primary key, few_id integer, rank integer, name text);
    create index many_rank on many (rank);
    create table wide (body text);
    create virtual table words using fts5 (body);
    create view rare as select * from many where name = 'rare';
    ${numbers(20)} insert into few select id, 'few ' || id from n;
    ${numbers(5000)} insert into many select id, 1 + id % 20, id, 'many ' || id from n;
    ${numbers(5)} insert into wide select hex(zeroblob(500000)) from n`);
  return { db, path };
}

/** A read in place is settled before the event loop turns. */
function wayOf(reading) {
  const turned = new Promise((resolve) => process.nextTick(resolve, "thread"));
  return Promise.race([reading.then(() => "in place"), turned]).finally(() => reading);
}

test("a read goes to a thread on its first run exactly if it may be slow", async () => {
  const { db } = await library();
  const ways = {
    "in place": [
      ["select 1"],
      ["select * from few order by name"],
      ["select * from many where id = ?", 7],
      ["select * from many where rank between ? and ?", 7, 9],
      ["select many.name from many left join few on few.id = few_id order by many.id desc limit 30"],
      ["select name from many order by rank limit ? offset ?", 30, 60],
      ["select * from many where id in (select value from json_each(?))", "[1, 2]"],
      ["select name from pragma_table_info('many')"],
      ["explain select * from many"],
    ],
    thread: [
      [`${numbers(3)} select * from n`],
      ["select count(*) from many"],
      ["select max(name) from many"],
      ["select * from many where name like ? limit 30", "%7"],
      ["select * from rare limit 1"],
      ["select * from many order by name limit 30"],
      ["select name from many order by rank limit ? offset ?", 30, 4000],
      ["select name from many limit ?", -1],
      ["select count(*) from few a, few b, few c"],
      ["select count(*) from few join many on rank > few.id"],
      ["with d (n) as (values (0), (1), (2)) select count(*) from d a, d b, d c, d e"],
      ["select count(*) from wide where body like '%x%'"],
      ["select * from words where words match 'a'"],
    ],
  };
  for (const [way, statements] of Object.entries(ways)) {
    for (const statement of statements) expect(await wayOf(db.all(...statement)), statement[0]).toBe(way);
  }
});

test("a scan moves to a thread as its table grows, and a lookup as its index goes", async () => {
  const { db } = await library();
  const ways = async () => [
    await wayOf(db.all`select sum(id) from few`),
    await wayOf(db.all`select id from many where rank = 1`),
  ];
  expect(await ways()).toEqual(["in place", "in place"]);
  await db.exec(`drop index many_rank; ${numbers(5000)} insert into few (name) select 'more' from n`);
  await expect.poll(ways).toEqual(["thread", "thread"]);
});

test("a read that was slow for another reason blocks once, and no more with any value", async () => {
  const { db } = await library();
  const read = (length) => db.get`select length(hex(randomblob(${length}))) as length`;
  expect(await wayOf(read(60_000_000))).toBe("in place");
  for (let round = 0; round < 20; round++) expect(await wayOf(read(1))).toBe("thread");
});

test("a read that was slow once comes back from its thread when it stays quick", async () => {
  const { db } = await library();
  const read = (length) => db.get`select length(hex(randomblob(${length}))) as length`;
  await read(60_000_000);
  let reads = 0;
  while (reads < 100_000 && (await wayOf(read(1))) === "thread") reads++;
  expect(reads).toBeGreaterThan(250);
  expect(reads).toBeLessThan(100_000);
});

test("reads that go on while a thread starts neither lose it nor start more than four", async () => {
  const { db } = await library();
  const threads = [];
  const note = (thread) => threads.push(thread);
  process.on("worker", note);
  onTestFinished(() => process.off("worker", note));
  const reads = [];
  while (reads.length < 300) {
    reads.push(db.get`select count(*) as count from many`);
    await sleep(2);
  }
  expect(await Promise.all(reads)).toEqual(Array(300).fill({ count: 5000 }));
  await db.close();
  expect(threads.length).toBeLessThanOrEqual(4);
  expect(new Set(threads.map(({ threadId }) => threadId))).toEqual(new Set([-1]));
});

describe("a thread gives what the main thread does", () => {
  const onThread = (select) => `${numbers(1)} select * from (${select}), (select 1 as "__proto__" from n)`;
  const inPlace = (select) => `select * from (${select}), (select 1 as "__proto__")`;

  test.each([
    "select 9007199254740993 as big, 1.5 as real, null as none, 'é😀' || char(0) as text, x'00ff' as bytes, x'' as empty",
    "select 1 where 0",
    "select id, cast(name as blob) as bytes, 9007199254740993 as big from many where id > 3000",
  ])("%s", async (select) => {
    const { db } = await library();
    const plain = (rows) => [rows].flat().map((row) => row && Object.entries(row));
    for (const method of ["all", "get", "run"]) {
      expect(plain(await db[method](onThread(select)))).toStrictEqual(plain(await db[method](inPlace(select))));
    }
  });

  test("errors, with the caller's line", async () => {
    const { db } = await library();
    const failure = async function caller(text) {
      try {
        await db.all(text, "{");
      } catch (error) {
        return [error.constructor, error.name, error.code, error.message, error.stack.includes("caller")];
      }
    };
    const expected = await failure(inPlace("select json(?)"));
    expect(expected.slice(1)).toEqual(["SqliteError", "SQLITE_ERROR", "malformed JSON", true]);
    expect(await failure(onThread("select json(?)"))).toEqual(expected);
  });

  test("every write that was acknowledged, by any connection", async () => {
    const { db, path } = await library();
    const writers = [db, openForTest(path)];
    for (let round = 1; round <= 100; round++) {
      await writers[round % 2].run`insert into many (name) values ('new')`;
      expect(await db.get`select count(*) as count from many`).toEqual({ count: 5000 + round });
    }
  });
});

test("one slow statement leaves a thread for the others, and a full queue refuses", async () => {
  const { db } = await library();
  const count = (upTo) => db.get(`${numbers("?")} select count(*) from n`, upTo);
  let finished = 0;
  const reports = Promise.allSettled([1, 2, 3, 4].map(() => count(6_000_000).then(() => finished++)));
  expect([await db.get`select count(*) as count from many`, finished]).toEqual([{ count: 5000 }, 0]);
  const outcomes = await Promise.allSettled(Array.from({ length: 1001 }, () => count(1)));
  // On a loaded machine the queued reads may also reach the wait limit, which has another message.
  const refusals = outcomes.filter(({ reason }) => reason?.message.includes("1000 more are waiting"));
  expect(refusals.map(({ reason }) => reason.code)).toEqual(["DYD_DB_BUSY", "DYD_DB_BUSY"]);
  await reports;
  expect(finished).toBeGreaterThanOrEqual(3);
});

test("closing waits for a read, and leaves one file; an idle thread keeps no process alive", async () => {
  const { db, path } = await library();
  const reading = db.get(`${numbers(500_000)} select count(*) as count from n`);
  await db.close();
  expect([await reading, listFiles(join(path, ".."))]).toEqual([{ count: 500_000 }, ["test.db"]]);
  const forgetful = `${IMPORT} console.log(await openDatabase(${JSON.stringify(path)}).get("select count(*) as n from many"))`;
  expect(await run(...script(forgetful))).toEqual({ code: 0, stdout: "{ n: 5000 }\n", stderr: "" });
});

test("steady writes keep the WAL short, through checkpoints on a thread", async () => {
  const { db, path } = await library();
  // A commit would now never checkpoint the WAL itself.
  await db.run("pragma wal_autocheckpoint = 0");
  for (let round = 0; round < 300; round++) {
    await db.run`update wide set body = randomblob(500000) where rowid = 1`;
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
  expect(statSync(`${path}-wal`).size).toBeLessThan(100_000_000);
  expect(await db.get("pragma integrity_check")).toEqual({ integrity_check: "ok" });
});
