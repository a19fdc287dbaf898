import { chownSync, existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ENGINES, hasPostgres } from "../../../test-support/engines.ts";
import { listFiles } from "../../../test-support/folder.ts";
import { canChown, foreignFiles, SERVICE } from "../../../test-support/users.ts";
import { runStatement } from "../src/console/index.ts";
import { withTable } from "./opened.ts";

const WRITE = { write: true };
const ENDLESS = "with recursive c(i) as (select 1 union all select i + 1 from c) select i from c";

async function run(location, text, options = {}) {
  const result = { rows: [] };
  for await (const { type, rows = [], ...rest } of runStatement(location, text, options))
    Object.assign(result, rest).rows.push(...rows);
  return result;
}

const codeOf = (...args) =>
  run(...args).then(
    () => "ran",
    ({ code }) => code,
  );

async function expectCodes(location, code, statements) {
  for (const text of statements) expect(await codeOf(location, text), text).toBe(code);
}

describe.each(ENGINES)("on %s", (engine) => {
  test("without write, no row changes", async () => {
    const { db, location, numbers } = await withTable(engine);
    await db.run`insert into t values (1, 'a')`;
    await expectCodes(location, "DYD_READ_ONLY", [
      "with x as (select 1) delete from t",
      "update t set n = 2 returning n",
      "/* select */ DROP table t",
      "create temp table u (n integer)",
      "vacuum",
      "analyze",
    ]);
    await expectCodes(location, "DYD_STATEMENT", ["commit; delete from t", "commit", " -- ", "selct 1", "select $1"]);
    expect(await run(location, "select s, s from t; -- ;")).toMatchObject({ names: ["s", "s"], rows: [["a", "a"]] });
    expect(await numbers()).toEqual([1]);
  });

  test("a write keeps to foreign keys, and is undone if its rows are left or it is stopped", async () => {
    const { location, numbers } = await withTable(engine);
    await run(location, "create table u (n integer references t (n) deferrable initially deferred)", WRITE);
    await expect(run(location, "insert into u values (1)", WRITE)).rejects.toThrow(/foreign key/i);
    const insert = "insert into t values (1, 'a') returning n";
    for await (const { type } of runStatement(location, insert, WRITE)) if (type === "rows") break;
    const stopping = new AbortController();
    await expect(async () => {
      for await (const { type } of runStatement(location, insert, { write: true, signal: stopping.signal }))
        if (type === "rows") stopping.abort();
    }).rejects.toMatchObject({ code: "DYD_STOPPED" });
    expect(await numbers()).toEqual([]);
    expect(await run(location, insert, WRITE)).toMatchObject({ changes: 1 });
    expect(await run(location, "vacuum", WRITE)).toMatchObject({ changes: undefined });
    expect(await numbers()).toEqual([1]);
  });

  test("a write waits for another's lock", async () => {
    const { db, location, numbers } = await withTable(engine);
    await db.run`insert into t values (1, 'a')`;
    let waiting;
    await db.transaction(async (tx) => {
      await tx.run`update t set n = 2`;
      waiting = run(location, "update t set n = n * 10", WRITE);
      await run(location, "select 1");
      await run(location, "select 1");
    });
    expect([(await waiting).changes, await numbers()]).toEqual([1, [20]]);
  });

  test("rows are fetched only as they are asked for", async () => {
    const { db, location } = await withTable(engine);
    const parts = runStatement(location, ENDLESS, {});
    await parts.next();
    expect((await parts.next()).value.rows.length).toBeGreaterThan(0);
    const waits = "select wait_event from pg_stat_activity where query = ?";
    if (engine === "postgres")
      await expect.poll(() => db.all(waits, ENDLESS), { timeout: 20_000 }).toEqual([{ wait_event: "ClientWrite" }]);
    expect((await parts.next()).value.rows.length).toBeLessThan(20_000);
    await parts.return();
    if (engine === "postgres") await expect.poll(() => db.all(waits, ENDLESS)).toEqual([]);
  });
});

test("on SQLite, no pragma, attach or vacuum changes or makes a file", async () => {
  const { db, location } = await withTable("sqlite");
  await db.exec(
    "with recursive c(i) as (select 1 union all select i + 1 from c limit 50) insert into t select i, i from c",
  );
  await db.close();
  const [before, other] = [readFileSync(location), join(dirname(location), "other.db")];
  await expectCodes(location, "DYD_READ_ONLY", [
    "pragma journal_mode = delete",
    "PRAGMA main.user_version(3)",
    'pragma "wal_checkpoint"',
    "pragma optimize /* table_info */",
    "pragma writable_schema = on",
    "explain pragma query_only = off",
    "select * from pragma_optimize(0x10002)",
    `vacuum into '${other}'`,
  ]);
  await expectCodes(location, "DYD_STATEMENT", [`attach '${other}' as other`]);
  await expectCodes(location, "ran", [
    "pragma journal_mode",
    "pragma table_info(t)",
    "explain query plan delete from t",
  ]);
  expect([listFiles(dirname(location)), readFileSync(location).equals(before)]).toEqual([["test.db"], true]);
  expect(await codeOf(other, "create table t (n)", WRITE)).toBe("DYD_NO_DATABASE");
  expect(await codeOf(":memory:", "select 1")).toBe("DYD_BAD_SETTING");
  expect(existsSync(other)).toBe(false);
});

test.runIf(canChown)("root makes no file of its own in another user's folder", async () => {
  const { db, location } = await withTable("sqlite");
  await db.close();
  const folder = dirname(location);
  for (const path of [folder, location]) chownSync(path, SERVICE.uid, SERVICE.gid);
  await run(location, `vacuum into '${folder}' || '/copy.db'`, WRITE);
  for await (const _ of runStatement(location, "select 1", {})) expect(foreignFiles(folder)).toEqual([]);
  expect(listFiles(folder)).toEqual(["copy.db", "test.db"]);
});

describe.runIf(hasPostgres)("on PostgreSQL", () => {
  test("no function, block or command has an effect", async () => {
    const { db, location, numbers } = await withTable("postgres");
    await db.exec(`insert into t values (1, 'a'); create sequence q;
      create function wipe() returns int language sql as 'delete from t returning n';
      create function reset() returns void language sql as 'select pg_stat_reset()';
      create view resetting as select reset()::text;
      create function built() returns void language plpgsql as $$ begin execute 'select pg_stat' || '_reset()'; end $$;
      create function posing() returns void stable language plpgsql as $$ begin EXECUTE 'select pg_stat' || '_reset()'; end $$;
      create function total() returns bigint language sql as 'select count(*) from t';
      create procedure clear() language sql as 'delete from t'`);
    await expectCodes(location, "DYD_READ_ONLY", [
      "with d as (delete from t returning n) select * from d",
      "select wipe()",
      "select nextval('q')",
      "select setval('q', 9)",
      "select * into u from t",
      "explain analyze delete from t",
      "explain analyze create table u as select 1",
      "do $$ begin commit; delete from t; end $$",
      "call clear()",
      "set transaction read write",
      "select set_config('transaction_read_only', 'off', true)",
      "select lo_import('missing')",
      "select lo_export(1, 'missing/file')",
      'select pg_catalog."lo_unlink" /**/ (1)',
      'select U&"lo_unlin\\006b"(1)',
      "copy t to '/missing/file'",
      "copy t to program 'true'",
      "select PG_TERMINATE_BACKEND(pg_backend_pid())",
      "select (pg_backend_pid()).pg_cancel_backend",
      "select query_to_xml('select 1', true, true, '')",
      "select * from resetting",
      "checkpoint",
    ]);
    for (const name of ["built", "posing"])
      await expect(run(location, `select ${name}()`)).rejects.toThrow("permission denied for function pg_stat_reset");
    await expectCodes(location, "DYD_STATEMENT", ["prepare transaction 'x'", "copy t from stdin"]);
    await expectCodes(location, "ran", [
      "select total(), random(), pg_size_pretty(pg_total_relation_size('t')), 'nextval(1)'",
      "select * from pg_locks join pg_stat_activity using (pid)",
      "show data_directory",
      "explain analyze select * from t",
    ]);
    expect([await numbers(), await db.get`select is_called from q`]).toEqual([[1], { is_called: false }]);
  });

  test("a statement that is stopped ends on the server", async () => {
    const { db, location } = await withTable("postgres");
    const sleepers = () =>
      db.all`select 1 from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()`;
    const stopping = new AbortController();
    const running = codeOf(location, "select pg_sleep(600)", { signal: stopping.signal });
    await expect.poll(sleepers).toHaveLength(1);
    stopping.abort();
    expect([await running, await sleepers()]).toEqual(["DYD_STOPPED", []]);
  });
});
