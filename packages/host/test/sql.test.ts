/** @module-tag slow */
import { once } from "node:events";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { openDatabase } from "@dyd/db";
import { describe, expect, onTestFinished, test } from "vitest";
import { ENGINES, hasPostgres, newDatabase } from "../../../test-support/engines.ts";
import { listFiles } from "../../../test-support/folder.ts";
import { launch } from "../../../test-support/processes.ts";
import { makeSite } from "./support/site.ts";

const counting = (last) => `with recursive c(i) as (select 1 union all select i + 1 from c where i < ${last})`;

async function withTable(engine) {
  const location = await newDatabase(engine);
  const db = openDatabase(location);
  onTestFinished(() => db.close());
  await db.exec("create table t (n integer primary key, s text); insert into t values (1, 'a'), (2, 'b')");
  const { home, run } = makeSite("await startServer({});");
  const start = (args, node = []) =>
    launch(process.execPath, [...node, "server.mjs", "sql", "--db", location, ...args], { cwd: home });
  const count = async () => (await db.get("select count(*) as n from t")).n;
  return { db, location, start, count, sql: (...args) => run("sql", ["--db", location, ...args]) };
}

describe.each(ENGINES)("on %s", (engine) => {
  const blob = engine === "sqlite" ? "x'00ff'" : "'\\x00ff'::bytea";

  test("the table is aligned, and every value can be told from the others", async () => {
    const { db, sql } = await withTable(engine);
    const texts = [null, "NULL", "", "日本語", "e\u0301", "👩‍👩‍👧", "a\n\x1b\u202e", "a\\n"];
    for (const [index, text] of texts.entries()) await db.run`insert into t values (${index + 5}, ${text})`;
    expect((await sql(`select s as "s\x07", n, n from t where n > 2 order by 2`)).stdout).toBe(
      [
        String.raw`s\u0007           | n  | n`,
        "------------------+----+---",
        "NULL              |  5 |  5",
        '"NULL"            |  6 |  6',
        '""                |  7 |  7',
        "日本語            |  8 |  8",
        "e\u0301                 |  9 |  9",
        "👩‍👩‍👧                | 10 | 10",
        String.raw`"a\n\u001b\u202e" | 11 | 11`,
        String.raw`a\n               | 12 | 12`,
        "(8 rows)\n",
      ].join("\n"),
    );
  });

  test("numbers are exact, and only the table cuts a long value", async () => {
    const { sql } = await withTable(engine);
    const long = "x".repeat(5000);
    const statement = `select 9223372036854775807 as a, 2.0 as a, ${blob} as b, '${long}' as c, '\x9b' as d`;
    expect((await sql(statement)).stdout).toContain(
      `\n9223372036854775807 | 2.0 | x'00ff' | ${"x".repeat(66)}… (5000 bytes) | "\\u009b"\n`,
    );
    expect((await sql(statement, "--json")).stdout).toBe(
      `[\n{"a":9223372036854775807,"a:2":2.0,"b":{"base64":"AP8="},"c":"${long}","d":"\\u009b"}\n]\n`,
    );
    expect((await sql("select * from t where n = 0", "--json")).stdout).toBe("[]\n");
  });

  test("an error is one line, with control characters as text", async () => {
    const { sql } = await withTable(engine);
    const { code, stderr } = await sql('select * from "a\x1b\n\u202e"');
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^.*a\\u001b\\n\\u202e.*\n$/)]);
  });

  test("only --write changes rows, and it says how many", async () => {
    const { sql, count } = await withTable(engine);
    expect(await sql("delete from t")).toMatchObject({ code: 1, stderr: expect.stringContaining("add --write") });
    expect((await sql("update t set s = 'c'", "--write")).stdout).toBe("2 rows changed\n");
    expect((await sql("delete from t where n = 2", "--write", "--json")).stdout).toBe('{"changes":1}\n');
    expect((await sql("create table u (n integer)", "--write")).stdout).toBe("done\n");
    expect(await count()).toBe(1);
  });

  test.each([[[]], [["--json"]]])(
    "a million rows pass through a small heap %j",
    { timeout: 120_000 },
    async (flags) => {
      const { start } = await withTable(engine);
      const statement = `${counting(1_000_000)} select i, 'a row of some length, ' || i as s from c`;
      const running = start([statement, ...flags], ["--max-old-space-size=48"]);
      expect(await running.exited).toBe(0);
      expect(running.stdout.split("a row").length - 1).toBe(1_000_000);
    },
  );

  test("a closed pipe ends a read quietly, and a write is still made and reported", async () => {
    const { start, count } = await withTable(engine);
    const reading = start([`${counting(1e12)} select i from c`]);
    await once(reading.child.stdout, "data");
    reading.child.stdout.destroy();
    expect([await reading.exited, reading.stderr]).toEqual([0, ""]);

    const insert = `${counting(30_000)} insert into t select i + 2, '${"x".repeat(50)}' from c returning *`;
    const writing = start([insert, "--write"]);
    await once(writing.child.stdout, "data");
    writing.child.stdout.destroy();
    expect([await writing.exited, writing.stderr, await count()]).toEqual([0, "30000 rows changed\n", 30_002]);
  });

  test("Ctrl-C stops a statement that would never end", async () => {
    const { start } = await withTable(engine);
    const running = start([`${counting(1e12)} select i from c where i <= 10000`, "--json"]);
    await once(running.child.stdout, "data");
    expect(await running.stop("SIGINT")).toBe("SIGINT");
    expect(running.stderr).toBe("The statement was stopped. Nothing was changed.\n");
  });
});

test.runIf(hasPostgres)("PostgreSQL's numerics and JSON keep their digits", async () => {
  const { sql } = await withTable("postgres");
  const statement = `select 0.10000000000000000000001 as a, 'NaN'::float8 as b, E'{"k":\\n1.10}'::json as c, true as d`;
  expect((await sql(statement, "--json")).stdout).toBe(
    '[\n{"a":0.10000000000000000000001,"b":"NaN","c":{"k": 1.10},"d":true}\n]\n',
  );
});

test("it creates no database and runs no migration", async () => {
  const migrations = `[{ name: "1.sql", sql: "create table m (n)" }]`;
  const site = makeSite(`await startServer({ migrations: ${migrations} });`);
  expect(await site.run("sql", ["create table t (n)", "--write"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("There is no database"),
  });
  expect(existsSync(join(site.home, "dyd.db"))).toBe(false);
  const { location, db } = await withTable("sqlite");
  await db.close();
  const { stdout } = await site.run("sql", ["select name from sqlite_schema", "--db", location, "--json"]);
  expect([JSON.parse(stdout), listFiles(dirname(location))]).toEqual([[{ name: "t" }], ["test.db"]]);
  expect(await site.run("migrate", ["--write"])).toMatchObject({ code: 2 });
});
