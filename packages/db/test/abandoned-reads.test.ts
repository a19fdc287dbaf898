import { expect, test } from "vitest";
import { hasPostgres, newDatabase } from "../../../test-support/engines.ts";
import { DelegatingDatabase } from "../src/internal.ts";
import { openForTest } from "./opened.ts";

const GIVEN_UP = Object.assign(new Error("given up"), { code: "DYD_CLIENT_LEFT" });

/** `db` as a caller sees it whose requester has left. */
function departed(db) {
  const requester = { hasWritten: false, mayLeave: () => true, hasLeft: () => true, giveUp: () => GIVEN_UP };
  return new DelegatingDatabase(db, () => undefined, requester);
}

test.skipIf(!hasPostgres)("a cancel ends its own read, and no statement after it", async () => {
  const db = openForTest(`${await newDatabase("postgres")}?pool_size=1`);
  const observer = openForTest(await newDatabase("postgres"));
  const sleeping = departed(db).get`select pg_sleep(600) as abandoned`;
  const running = "select 1 from pg_stat_activity where wait_event = 'PgSleep' and query like '%as abandoned'";
  await expect.poll(() => observer.all(running)).toHaveLength(1);
  const queued = departed(db).get`select pg_sleep(600)`;
  const others = await Promise.all([1, 2, 3].map((n) => db.get`select ${n}::int as n from pg_sleep(0.1)`));
  expect(others).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
  // They are awaited only now, so they must not have been unhandled rejections meanwhile.
  await expect(sleeping).rejects.toBe(GIVEN_UP);
  await expect(queued).rejects.toBe(GIVEN_UP);
});

test("SQLite drops a slow read that competes for a thread, unless its caller has written", async () => {
  const db = openForTest(await newDatabase("sqlite"));
  const slow =
    "with recursive c(n) as (select 1 union all select n + 1 from c where n < 9) select count(*) as n from c";
  const writer = departed(db);
  await writer.run("create table t (n)");
  expect(await departed(db).get(slow)).toEqual({ n: 9 });
  const outcomes = await Promise.allSettled([...Array(4).fill(db), writer, departed(db)].map((each) => each.get(slow)));
  expect(outcomes.map(({ value, reason }) => value ?? reason)).toEqual([...Array(5).fill({ n: 9 }), GIVEN_UP]);
});
