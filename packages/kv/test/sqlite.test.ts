import { expect, test } from "vitest";
import { LAYOUTS } from "../src/layout.ts";
import { statementsFor } from "../src/statements.ts";
import { opened } from "./opened.ts";

test("the stored format is version 1, as documented", async () => {
  const { kv, db } = await opened("sqlite");
  const values = ["text", 7, 0.5, Buffer.from("b"), null, true, 7n, new Date(0), [1], Number.NaN, new Uint8Array(1)];
  await kv.batchSet(values.map((value, index) => ({ key: index.toString(36), value })));
  const rows = await db.all`select quote(value) || ' ' || quote(kind) as stored from dyd_kv order by key`;
  expect(rows.map(({ stored }) => stored)).toEqual([
    ...["'text' NULL", "7 NULL", "0.5 NULL", "X'62' NULL", "NULL NULL", "1 'boolean'", "'7' 'bigint'"],
    ...["'1970-01-01T00:00:00.000Z' 'date'", "'[1]' 'json'", "'NaN' 'number'", "X'00' 'bytes'"],
  ]);
  expect(await db.get`select sql, version from sqlite_schema, dyd_format where name = 'dyd_kv'`).toEqual({
    sql: `CREATE TABLE "dyd_kv" (key text primary key on conflict replace, value, kind text, expires integer)`,
    version: 1,
  });
});

test.each(["value", "value text"])("a table (key, %s) made elsewhere is upgraded in place", async (column) => {
  const { kv, db } = await opened("sqlite");
  await db.exec(`create table dyd_kv (key text primary key on conflict replace, ${column});
    insert into dyd_kv values ('old', 'kept'), ('bytes', x'01')`);
  await kv.set("new", 7, { ttl: 60_000 });
  expect((await kv.list()).map(({ value }) => value)).toEqual([Buffer.from([1]), 7, "kept"]);
});

test("get and a prefix list search the index of a million keys", async () => {
  const { kv, db, keys } = await opened("sqlite");
  await kv.set("first", 0);
  await db.run`with recursive n (i) as (select 1000000 union all select i + 1 from n where i < 1999999)
    insert into dyd_kv (key, value) select 'k' || i, i from n`;
  expect([await kv.get("k1500000"), await keys({ prefix: "k150000", after: "k1500007" })]).toEqual([
    1500000,
    ["k1500008", "k1500009"],
  ]);
  const { get, listBetween, listFrom } = statementsFor(LAYOUTS.sqlite, "dyd_kv");
  for (const [statement, ...values] of [
    [get, "a"],
    [listBetween, "a", "b", 1],
    [listFrom, "a", 1],
  ]) {
    const plan = await db.all(`explain query plan ${statement}`, ...values);
    expect(plan.map(({ detail }) => detail)).toEqual([
      expect.stringMatching(/^SEARCH dyd_kv USING INDEX sqlite_autoindex/),
    ]);
  }
});
