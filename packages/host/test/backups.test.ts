/** @module-tag slow */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openDatabase } from "@dyd/db";
import { expect, onTestFinished, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { failure, startS3 } from "../../../test-support/s3-server.ts";
import { makeSite } from "./support/site.ts";

const MAIN = `await startServer({
  migrations: [{
    name: "1.sql",
    sql: "create table notes (body text); create index by_body on notes (body); insert into notes values ('seed');",
  }],
  setup(app) {
    app.bind("/", async (ctx, write) => {
      (await ctx.session()).set("seen", true);
      write("%s", (await ctx.db.all("select body from notes order by rowid")).map((row) => row.body).join());
    });
    app.bind("/add", async (ctx) => void (await ctx.db.run("insert into notes values (?)", ctx.query.get("body"))));
  },
});`;
const OFTEN = ["--backup-every", "1s", "--backup-keep", "2"];

const site = makeSite(MAIN);

const made = (server) => server.stdout.match(/(?<=^backed up to .*)dyd-\d.*/gm) ?? [];
async function moreBackups(server, count) {
  const wanted = made(server).length + count;
  await expect.poll(() => made(server).length, { timeout: 60_000 }).toBeGreaterThanOrEqual(wanted);
}

async function bucket() {
  const s3 = await startS3();
  onTestFinished(() => s3.close());
  return Object.assign(s3, {
    place: "s3://bucket/site",
    names: () => [...s3.objects.keys()].filter((key) => key.endsWith(".db")).sort(),
  });
}

test("two workers make one backup each time, and pruning leaves all that is not this database's", async () => {
  const strangers = ["dyd-20200101T000000Z-00000000.db", "dyd-notes.db", "monday.db"];
  const place = makeFolder(Object.fromEntries(strangers.map((name) => [name, "kept"])));
  const db = join(makeFolder(), "a.db");
  const server = await site.start(["--db", db, "--backup-to", place, ...OFTEN, "--workers", "2"]);
  await server.text("/add?body=one");
  await moreBackups(server, 4);
  await server.stop();
  expect(new Set(made(server)).size).toBe(made(server).length);
  expect(readdirSync(place).sort()).toEqual([...strangers, "backup-order", ...made(server).slice(-2)].sort());

  const again = await site.start(["--db", db, "--backup-to", place]);
  await sleep(1000);
  expect([await again.stop(), made(again), again.stderr]).toEqual([0, [], ""]);

  const [older, newest] = made(server).slice(-2);
  writeFileSync(join(place, newest), readFileSync(join(place, newest)).subarray(0, 5000));
  const { code, stderr } = await site.run("restore", [place, "--db", db]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(`is damaged.*The backup before it is .*${older}`)]);
});

test("the whole way back: lose the disk, start empty, restore from S3, serve", async () => {
  const s3 = await bucket();
  const disk = makeFolder();
  const flags = ["--db", join(disk, "a.db"), "--backup-to", s3.place, ...OFTEN];
  const server = await site.start(flags, s3.env);
  await server.text("/add?body=one");
  await moreBackups(server, 3);
  await server.stop("SIGKILL");
  const real = s3.names();
  rmSync(disk, { recursive: true });
  mkdirSync(disk);

  const empty = await site.start(flags, s3.env);
  expect(await empty.text("/")).toBe("seed");
  await expect.poll(() => empty.stderr).toContain("holds the backups of another database, and they stay");
  await sleep(2500);
  await empty.stop();
  expect(s3.names()).toEqual(real);

  expect(await site.run("restore", [s3.place, ...flags.slice(0, 2)], s3.env)).toMatchObject({
    code: 0,
    stderr: "",
  });
  const back = await site.start(flags, s3.env);
  expect(await back.text("/")).toBe("seed,one");
  await moreBackups(back, 3);
  await back.stop();
  expect([s3.names().filter((name) => real.includes(name)), back.stderr]).toEqual([[], ""]);

  // A stop that cuts a backup short may leave its draft until the next one, so the last server makes only one.
  s3.objects.clear();
  const hourly = await site.start(flags.slice(0, 4), s3.env);
  await expect.poll(() => made(hourly), { timeout: 60_000 }).toHaveLength(1);
  await hourly.stop();
  expect(readdirSync(disk).filter((name) => name.startsWith("."))).toEqual([".a.db-status"]);
});

test("a new database that is written to gets backups beside the old one's, and restore names both", async () => {
  const s3 = await bucket();
  for (const body of ["old", "new"]) {
    const server = await site.start(["--db", join(makeFolder(), "a.db"), "--backup-to", s3.place, ...OFTEN], s3.env);
    await server.text(`/add?body=${body}`);
    await moreBackups(server, 3);
    await server.stop();
  }
  const db = ["--db", join(makeFolder(), "a.db")];
  const { stdout } = await site.run("restore", [s3.place, ...db], s3.env);
  await site.run("restore", [/If you meant that one, restore (\S+)/.exec(stdout)[1], ...db], s3.env);
  expect(await (await site.start(db)).text("/")).toBe("seed,old");
  expect((await site.run("restore", ["s3://bucket/none", ...db], s3.env)).stderr).toContain("holds no backup");
});

test("restore does not take a small new database for the one that was lost", async () => {
  const place = makeFolder();
  const last = [];
  for (const body of ["x".repeat(10_000), "new"]) {
    const server = await site.start(["--db", join(makeFolder(), "a.db"), "--backup-to", place, ...OFTEN]);
    await server.text(`/add?body=${body}`);
    await moreBackups(server, 2);
    await server.stop();
    last.push(made(server).at(-1));
  }
  const { code, stderr } = await site.run("restore", [place, "--db", join(makeFolder(), "a.db")]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(`Name the one to restore: .*${last[0]} or the newer`)]);
});

test.each([
  ["refuses", "AccessDenied", (request) => (request.method === "PUT" ? failure(403, "AccessDenied") : undefined)],
  [
    "spoils what it is sent",
    "read back differs",
    (request, proceed) => {
      const answer = proceed();
      return request.headers.range ? { ...answer, body: Buffer.alloc(answer.body.length) } : answer;
    },
  ],
])("while S3 %s, the good backups stay, and it is tried again", async (_, words, intercept) => {
  const s3 = await bucket();
  const server = await site.start(["--db", join(makeFolder(), "a.db"), "--backup-to", s3.place, ...OFTEN], s3.env);
  await moreBackups(server, 2);
  s3.intercept = intercept;
  await expect.poll(() => server.stderr.split(words).length).toBeGreaterThan(3);
  await expect.poll(s3.names).toEqual(
    made(server)
      .slice(-2)
      .map((name) => `site/${name}`),
  );
  s3.intercept = undefined;
  await moreBackups(server, 1);
  await server.stop();
});

test("a damaged database replaces no backup, and the folder of backups is private", async () => {
  const { home: folder, start } = makeSite(MAIN);
  const flags = ["--backup-to", join(folder, "backups"), ...OFTEN];
  const first = await start(flags);
  await moreBackups(first, 2);
  await first.stop();
  const good = readdirSync(join(folder, "backups"));
  const db = openDatabase(join(folder, "dyd.db"));
  const { rootpage } = await db.get`select rootpage from sqlite_schema where name = 'by_body'`;
  await db.close();
  const bytes = readFileSync(join(folder, "dyd.db"));
  writeFileSync(join(folder, "dyd.db"), bytes.fill("SEED", rootpage * 4096 - 4, rootpage * 4096));

  const server = await start(flags);
  await expect.poll(() => server.stderr).toMatch(/The backup to .* failed, and is tried again in 1 s: .* is damaged/);
  await server.stop();
  expect([readdirSync(join(folder, "backups")), statSync(join(folder, "backups")).mode & 0o77]).toEqual([good, 0]);
});

test("a site without a database gets none", async () => {
  const { home: folder, start } = makeSite("await startServer()");
  const server = await start(["--backup-to", join(folder, "backups"), ...OFTEN]);
  await sleep(1200);
  expect([await server.stop(), server.stderr, existsSync(join(folder, "dyd.db"))]).toEqual([0, "", false]);
});
