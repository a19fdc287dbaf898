/** @module-tag slow */
import { join } from "node:path";
import { migrate, openDatabase } from "@dyd/db";
import { beforeAll, describe, expect, test } from "vitest";
import { ENGINES, newDatabase } from "../../../test-support/engines.ts";
import { listFiles, makeFolder } from "../../../test-support/folder.ts";
import { deploy, dyd, serve, TARGETS } from "../../../test-support/servers.ts";

const INSERT = "ctx.db.run`insert into notes values (${ctx.query.get('n')})`";

const site = () =>
  makeFolder({
    "migrations/1_notes.sql": "create table notes (body text);",
    "index.html": "<?= (await ctx.db.all`select body from notes order by body`).map((note) => note.body) ?>",
    "add.html": `<? await ${INSERT} ?>`,
    "count.html": `<?= ctx.KV().increment("count") ?>`,
    "exit.html": `<? await ctx.db.transaction(async () => {
  ctx.redirect("/");
}) ?>`,
  });

describe.each(TARGETS)("%s", (target) => {
  let deployed;
  beforeAll(async () => {
    deployed = await deploy(target, site());
  });

  describe.each(ENGINES)("on %s", (engine) => {
    test("migrates before it listens, and keeps data over a crash", async () => {
      const env = { DYD_DB: await newDatabase(engine) };
      const first = await deployed.start([], env);
      expect(first.stdout).toMatch(/^migrated 1_notes\.sql\nlistening/);
      expect([await first.text("/add?n=a"), await first.text("/count")]).toEqual(["", "1"]);
      await first.stop("SIGKILL");
      const second = await deployed.start([], env);
      expect([await second.text("/"), await second.text("/count"), second.stdout.includes("migrated")]).toEqual([
        "a",
        "2",
        false,
      ]);
    });

    test("sql reads and writes beside the server", async () => {
      const env = { DYD_DB: await newDatabase(engine) };
      const server = await deployed.start([], env);
      const written = await deployed.run("sql", ["--write", "insert into notes values ('a')"], env);
      const read = await deployed.run("sql", ["select * from notes", "--json"], env);
      expect([written.stdout, JSON.parse(read.stdout)]).toEqual(["1 row changed\n", [{ body: "a" }]]);
      expect(await server.text("/")).toBe("a");
    });

    test("a migration that ran and was deleted gets a notice", async () => {
      const location = await newDatabase(engine);
      const db = openDatabase(location);
      await migrate(db, [{ name: "0_gone.sql", sql: "select 1" }]).finally(() => db.close());
      const notice = /^notice: the migration 0_gone\.sql ran on this database, but its file is gone.*\n(?!notice)/;
      expect(await deployed.run("migrate", ["--db", location])).toMatchObject({
        code: 0,
        stdout: expect.stringMatching(notice),
      });
      expect((await deployed.start(["--db", location])).stdout).toMatch(notice);
    });

    test("an error in SQL or in a transaction names the page's line", async () => {
      const location = await newDatabase(engine);
      const server = await deployed.start(["--db", location]);
      const db = openDatabase(location);
      await db.exec("drop table notes").finally(() => db.close());
      await Promise.all([server.request("/"), server.request("/add"), server.request("/exit")]);
      await expect.poll(() => server.stderr).toMatch(/exit\.html:2:\d+: A transaction is still open/);
      await expect.poll(() => server.stderr).toMatch(/index\.html:1:\d+: .*notes/);
      await expect.poll(() => server.stderr).toMatch(/add\.html:1:\d+: .*notes/);
    });
  });

  test("pages that read are answered while another process holds the write lock", async () => {
    const location = await newDatabase("sqlite");
    const server = await deployed.start(["--db", location]);
    const db = openDatabase(location);
    const holder = db.connect();
    await holder.begin();
    const writing = server.text("/add?n=a").then(() => "written");
    for (let read = 0; read < 50; read++) expect(await Promise.race([writing, server.text("/")])).toBe("");
    await holder.commit().finally(() => db.close());
    expect([await writing, await server.text("/")]).toEqual(["written", "a"]);
  });

  test("migrate, backup and restore", async () => {
    const backup = join(makeFolder(), "monday.db");
    expect(await deployed.run("backup", [backup])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("no database"),
    });
    expect(await deployed.run("migrate")).toEqual({ code: 0, stdout: "migrated 1_notes.sql\n", stderr: "" });
    const server = await deployed.start();
    await server.request("/add?n=a");
    expect((await deployed.run("backup", [backup])).code).toBe(0);
    await server.request("/add?n=b");
    expect(await deployed.run("restore", [backup])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("Stop the server"),
    });
    await server.stop("SIGKILL");
    const kept = /kept as (.*)\n/.exec((await deployed.run("restore", [backup])).stdout)[1];
    expect(await (await deployed.start()).text("/")).toBe("a");
    expect(await (await deployed.start(["--db", kept])).text("/")).toBe("ab");
  });

  test("a file that is no database stops the start in one line", async () => {
    const path = join(makeFolder({ "a.db": "text ".repeat(100) }), "a.db");
    expect(await deployed.run("serve", ["--db", path])).toMatchObject({
      code: 1,
      stderr: `dyd: ${path} is not a SQLite database. [DYD_DB_CORRUPT]\n`,
    });
  });
});

test.each(["serve", "migrate"])("a failing migration stops %s, and is named", async (command) => {
  const cwd = makeFolder({ "index.html": "", "migrations/1.sql": "create table a (n);\ncreate table a (n);" });
  expect(await dyd([command], { cwd })).toMatchObject({
    code: 1,
    stderr: "dyd: The migration 1.sql:2:1 failed and was rolled back: table a already exists. [DYD_MIGRATION_FAILED]\n",
  });
});

test("data commands use the database that main.ts names, and a site needs no install for @dyd/kv", async () => {
  const cwd = makeFolder({
    "index.html": `<? import { openKV } from "@dyd/kv" ?><?= openKV(":memory:").increment("n", 4) ?>`,
    "migrations/1.sql": "create table a (n)",
    "main.ts": `import { dydStart } from "./dyd.ts"; await dydStart({ db: "named.db" }); console.log("serving");`,
  });
  expect(await dyd(["migrate"], { cwd })).toMatchObject({ code: 0, stdout: "migrated 1.sql\n" });
  expect(listFiles(cwd).filter((file) => file.includes(".db"))).toEqual(["named.db"]);
  expect(await (await serve(cwd)).text("/")).toBe("4");
});
