import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { available } from "../../../test-support/available.ts";
import { makeCertificate } from "../../../test-support/certificate.ts";
import { deferred } from "../../../test-support/deferred.ts";
import { hasPostgres, newDatabase } from "../../../test-support/engines.ts";
import { binaries, pgbouncer, startCluster, startPooler } from "../../../test-support/postgres.ts";
import { hashPassword, job, verifyPassword } from "../src/index.ts";
import { serving } from "./serving.ts";

const PATIENTLY = { timeout: 15_000 };
const CHEAP = `$scrypt$ln=4,r=8,p=1$${"A".repeat(22)}$${"A".repeat(43)}`;

/** Serves `page` at /page. `visit` requests it, and `outcomes` gets "done" or the error's code as each run ends. */
async function site(page, options = {}) {
  const [outcomes, heard] = [[], []];
  const counts = { started: 0, left: 0 };
  const served = await serving(
    {
      "/page": async (ctx) => {
        ctx.signal.addEventListener("abort", () => counts.left++);
        counts.started++;
        try {
          await page(ctx);
          outcomes.push("done");
        } catch (error) {
          outcomes.push(error.code);
          throw error;
        }
      },
      "/other": async (ctx) => ctx.json(await ctx.db.get`select 1 as n`),
    },
    options,
  );
  served.app.onError((error) => heard.push(error));
  const clients = new AbortController();
  onTestFinished(() => clients.abort());
  const visit = async (count, method = "GET") => {
    const expected = counts.started + count;
    for (let n = 0; n < count; n++)
      served.text("/page", { method, signal: AbortSignal.any([clients.signal]) }).catch(() => {});
    await expect.poll(() => counts.started, PATIENTLY).toBe(expected);
  };
  const leave = async () => {
    clients.abort();
    await expect.poll(() => counts.left, PATIENTLY).toBe(counts.started);
  };
  return { ...served, outcomes, heard, visit, leave };
}

describe("passwords", () => {
  /** Runs `work` for a client that has left, behind hashes that keep the queue busy. */
  async function afterLeaving(work, count = 1) {
    await verifyPassword("a", CHEAP);
    const gate = deferred();
    const served = await site((ctx) => gate.promise.then(() => work(ctx)));
    await served.visit(count, "POST");
    await served.leave();
    const busy = [verifyPassword("a", CHEAP), verifyPassword("a", CHEAP)];
    gate.resolve();
    await Promise.all(busy);
    await expect.poll(() => served.outcomes.length, PATIENTLY).toBe(count);
    return served;
  }

  test("waiting checks are dropped, with one line and no failure", async () => {
    const { outcomes, errors, heard } = await afterLeaving(() => verifyPassword("a", CHEAP), 20);
    expect(outcomes).toEqual(Array(20).fill("DYD_CLIENT_LEFT"));
    expect(errors()).toMatch(/^POST \/page: Dropped password checks whose clients had left: 20\. \S+\n$/);
    expect(heard).toEqual([]);
  });

  const several = () => Promise.all([1, 2, 3, 4].map(() => verifyPassword("a", CHEAP)));

  test.each([
    ["a new hash", () => hashPassword("a")],
    ["a check in a transaction", (ctx) => ctx.db.transaction(several)],
  ])("%s is not dropped", async (_, work) => {
    expect((await afterLeaving(work)).outcomes).toEqual(["done"]);
  });

  test("a job's check is not dropped with the request that enqueued it", async () => {
    await verifyPassword("a", CHEAP);
    const [gate, checked] = [deferred(), deferred()];
    const check = job("check", () => checked.resolve(several()));
    const { app, visit, leave } = await site(async () => {
      await gate.promise;
      await check.enqueue();
      await checked.promise;
    });
    app.addJob(check);
    await visit(1, "POST");
    await leave();
    gate.resolve();
    expect(await checked.promise).toHaveLength(4);
  });

  test("a full queue answers 503 with Retry-After", async () => {
    const checks = () => Array.from({ length: 300 }, () => verifyPassword("a", CHEAP));
    let all;
    const { request } = await site(() => Promise.all((all = checks())));
    const response = await request("/page");
    await Promise.allSettled(all);
    expect([response.status, response.headers.get("retry-after")]).toEqual([503, "10"]);
  });
});

describe.skipIf(!hasPostgres)("PostgreSQL", () => {
  const withPool = (url) => `${url}${url.includes("?") ? "&" : "?"}pool_size=2`;
  const sleep = (ctx) => ctx.db.get`select pg_sleep(600)`;

  const compete = (app) => Promise.all([1, 2, 3].map(() => app.db.get`select pg_sleep(0.06)`));

  async function expectCancelled(url, method = "GET", page = sleep) {
    const { app, visit, leave, outcome, outcomes, errors, heard } = await site(page, { db: withPool(url) });
    const logged = errors().length;
    await visit(2, method);
    await leave();
    expect(await outcome("/other")).toEqual([200, '{"n":1}']);
    while (outcomes.length < 2) await compete(app);
    expect(outcomes).toEqual(["DYD_CLIENT_LEFT", "DYD_CLIENT_LEFT"]);
    const sleepers = "select 1 from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'";
    expect(await app.db.all(sleepers)).toEqual([]);
    expect(errors().slice(logged)).toMatch(/^(?:(?:GET|HEAD) \/page: Cancelled this request's reads.*\n){2}$/);
    expect(heard).toEqual([]);
  }

  test.each(["GET", "HEAD"])("the reads of a %s whose client has left make way", async (method) => {
    await expectCancelled(await newDatabase("postgres"), method);
  });

  test("also after a rate limit and a read of the store", async () => {
    await expectCancelled(await newDatabase("postgres"), "GET", async (ctx) => {
      await ctx.rateLimit("report", { max: 10, per: 60_000 });
      await ctx.kv.get("a");
      await sleep(ctx);
    });
  });

  test.skipIf(!available("PgBouncer", pgbouncer)).each(["session", "transaction"])(
    "through PgBouncer, by %s",
    async (mode) => {
      await expectCancelled(await startPooler(await newDatabase("postgres"), mode));
    },
  );

  test.skipIf(!binaries)("over TLS and a Unix socket", { timeout: 60_000 }, async () => {
    const { cert, key } = makeCertificate();
    const files = { "server.crt": readFileSync(cert), "server.key": readFileSync(key) };
    const { url, socketFolder } = await startCluster("-c ssl=on", files);
    await expectCancelled(`${url}?sslmode=verify-ca&sslrootcert=${cert}`);
    await expectCancelled(`${url}?host=${socketFolder}`);
  });

  test("when others wait first, and queued reads are not started", async () => {
    const { app, visit, leave, outcome, outcomes } = await site(sleep, { db: withPool(await newDatabase("postgres")) });
    await visit(6);
    const other = outcome("/other");
    await leave();
    expect(await other).toEqual([200, '{"n":1}']);
    while (outcomes.length < 6) await compete(app);
    expect(outcomes).toEqual(Array(6).fill("DYD_CLIENT_LEFT"));
  });

  test("a client that shares a cancelled read gets 503", async () => {
    let shared;
    const db = `${await newDatabase("postgres")}?pool_size=1`;
    const { app, visit, leave, outcome } = await site((ctx) => (shared ??= sleep(ctx)), { db });
    await visit(1);
    await leave();
    await app.db.get`select 1`;
    expect((await outcome("/page"))[0]).toBe(503);
  });

  const SLOW = "select 1 from pg_sleep(0.4)";
  test.each([
    ["a POST", (db) => db.get(SLOW), "POST"],
    ["insert … returning", (db) => db.get(`insert into t ${SLOW} returning n`)],
    ["with … insert", (db) => db.all(`with w as (insert into t ${SLOW} returning n) select * from w`)],
    ["a function that writes", (db) => db.get('select pg_sleep(0.4), /* " */ public.ADD ()')],
    ["a view of one", (db) => db.get('select pg_sleep(0.4), * from "Outer"')],
    ["nextval", (db) => db.get("select pg_sleep(0.4), nextval('s')")],
    ["a read after a write", (db) => db.run("insert into t values (1)").then(() => db.get(SLOW))],
    ["a read after a function that writes", (db) => db.get("select add()").then(() => db.get(SLOW))],
    ["a transaction", (db) => db.transaction((tx) => tx.get(SLOW))],
  ])("%s runs to its end", async (_, work, method = "GET") => {
    const db = `${await newDatabase("postgres")}?pool_size=1`;
    const { app, visit, leave, outcomes } = await site((ctx) => work(ctx.db), { db });
    await app.db.exec(`create table t (n int); create sequence s;
      create function add() returns int language sql as 'insert into t values (1) returning n';
      create view inside as select add(); create view "Outer" as select * from inside`);
    await visit(1, method);
    await leave();
    while (outcomes.length === 0) await compete(app);
    expect(outcomes).toEqual(["done"]);
  });

  test("a read that keeps nobody waiting runs to its end", async () => {
    const { visit, leave, outcomes } = await site((ctx) => ctx.db.get(SLOW), { db: await newDatabase("postgres") });
    await visit(1);
    await leave();
    await expect.poll(() => outcomes, PATIENTLY).toEqual(["done"]);
  });
});

describe("SQLite", () => {
  const SLOW = "with recursive c(n) as (select 1 union all select n + 1 from c where n < 1000) select count(*) from c";

  test.each([
    ["GET", "DYD_CLIENT_LEFT"],
    ["POST", "done"],
  ])("the queued slow reads of a %s whose client has left end as %s", async (method, expected) => {
    const gate = deferred();
    const page = (ctx) => gate.promise.then(() => ctx.db.get(SLOW));
    const { app, visit, leave, outcomes, heard } = await site(page, { db: await newDatabase("sqlite") });
    await app.db.get`select 1`;
    await visit(10, method);
    await leave();
    const others = [1, 2, 3, 4, 5].map(() => app.db.get(SLOW));
    gate.resolve();
    await Promise.all(others);
    await expect.poll(() => outcomes, PATIENTLY).toEqual(Array(10).fill(expected));
    expect(heard).toEqual([]);
  });
});
