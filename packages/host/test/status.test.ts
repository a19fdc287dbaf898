/** @module-tag slow */
import { execFileSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { openDatabase } from "@dyd/db";
import { openKV } from "@dyd/kv";
import { expect, onTestFinished, test } from "vitest";
import { hasPebble, startAuthority } from "../../../test-support/authority.ts";
import { makeCertificate } from "../../../test-support/certificate.ts";
import { ENGINES, newDatabase } from "../../../test-support/engines.ts";
import { makeFolder } from "../../../test-support/folder.ts";
import { startS3 } from "../../../test-support/s3-server.ts";
import { makeSite } from "./support/site.ts";

const MAIN = `const mail = job("mail", () => { throw new Error("no way out") }, { attempts: 1 });
await startServer({
  migrations: [{ name: "1_notes.sql", sql: "create table notes (body text); insert into notes values ('a')" }],
  setup(app) {
    app.addJob(mail);
    app.bind("/send", async () => void (await mail.enqueue()));
  },
});`;
const PATIENT = { timeout: 30_000 };

async function statusOf(site, args = [], env = {}) {
  const { code, stdout, stderr } = await site.run("status", ["--json", ...args], env);
  expect(stderr).toBe("");
  const status = JSON.parse(stdout);
  expect([code, status.ok]).toEqual(status.problems.length === 0 ? [0, true] : [1, false]);
  return { ...status, said: status.problems.map(({ item, message }) => `${item}: ${message}`).join("\n") };
}

function certificateFor(days) {
  const files = makeCertificate();
  const args = ["x509", "-in", files.cert, "-signkey", files.key, "-days", String(days)];
  writeFileSync(files.cert, execFileSync("openssl", args, { stdio: "pipe" }));
  return files;
}

test("a missing database is a problem only for a site that needs one, and nothing is created", async () => {
  const [plain, migrating] = [makeSite("await startServer()"), makeSite(MAIN)];
  expect(await statusOf(plain)).toMatchObject({ ok: true, database: { state: "missing" }, backups: null });
  expect((await statusOf(migrating)).said).toMatch(/^database: There is no database at \/.*dyd\.db\.$/);
  expect([readdirSync(plain.home), readdirSync(migrating.home)]).toEqual([["server.mjs"], ["server.mjs"]]);
});

test.each(ENGINES)("pending migrations, and failed and late jobs, need attention: %s", async (engine) => {
  const site = makeSite(MAIN);
  const location = await newDatabase(engine);
  const args = ["--db", location];
  const db = openDatabase(location);
  onTestFinished(() => db.close());
  await db.run("create table other (id integer)");
  expect(await statusOf(site, args)).toMatchObject({ ok: false, migrations: { pending: ["1_notes.sql"] } });
  await expect(db.get("select * from dyd_format")).rejects.toThrow("dyd_format");

  const server = await site.start(args);
  const well = await statusOf(site, args);
  expect(well).toMatchObject({ said: "", database: { engine, state: "ok" }, migrations: { pending: [] } });
  expect(Math.min(well.database.bytes, well.disks[0].freeBytes)).toBeGreaterThan(0);
  await server.request("/send");
  await expect.poll(() => db.get("select state from dyd_jobs")).toEqual({ state: "failed" });
  await server.stop();
  await db.run("insert into dyd_jobs (name, state, due, payload) values ('mail', 'waiting', 5, 'undefined:')");
  expect((await statusOf(site, args)).jobs).toEqual({ waiting: 1, running: 0, scheduled: 0, late: 1, failed: 1 });
  expect((await site.run("status", args)).stdout).toMatch(
    /^ {2}migrations +none pending\n.*^! jobs .*\n +1 job has failed\.\n +-> .*jobs show ID.*2 problems need attention\.\n$/ms,
  );
});

test("a database is left as it was, and its damage is reported", async () => {
  const site = makeSite(MAIN);
  await site.run("migrate");
  const path = join(site.home, "dyd.db");
  const before = readFileSync(path);
  expect((await statusOf(site)).ok).toBe(true);
  expect([readdirSync(site.home), readFileSync(path).equals(before)]).toEqual([["dyd.db", "server.mjs"], true]);
  for (const [bytes, words] of [
    [Buffer.from(before).fill(255, before.length - 4096), "is damaged"],
    ["no database".repeat(99), "is not a SQLite database"],
    ["", "is empty"],
  ]) {
    writeFileSync(path, bytes);
    expect((await statusOf(site)).problems).toEqual([
      { item: "database", message: expect.stringContaining(words), advice: expect.stringContaining("restore") },
    ]);
    expect(readdirSync(site.home)).toEqual(["dyd.db", "server.mjs"]);
  }
});

test("a PostgreSQL server that never answers is reported, without the password", async () => {
  const silent = createServer((socket) => socket.on("error", () => {}));
  await new Promise((resolve) => silent.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void silent.close());
  const url = `postgres://ann:hunter2@127.0.0.1:${silent.address().port}/shop?password=hunter2`;
  const status = await statusOf(makeSite(MAIN), ["--db", url]);
  expect(status).toMatchObject({ ok: false, database: { state: "failing" }, jobs: null, migrations: null });
  expect(JSON.stringify(status)).not.toContain("hunter2");
}, 60_000);

test("code that fails before the server's start is a problem among the others", async () => {
  expect((await statusOf(makeSite('throw new Error("no key")'))).said).toMatch(/^site: .*does not load.*no key/);
});

test("why a backup failed is known without the server's flags, until one succeeds", async () => {
  const site = makeSite(MAIN, { blocked: "a file" });
  const server = await site.start(["--backup-to", "blocked/place", "--backup-every", "1s"]);
  await expect.poll(() => server.stderr, PATIENT).toContain("failed");
  const failing = await statusOf(site);
  expect(failing.backups).toMatchObject({
    everySeconds: 1,
    newest: null,
    failure: { cause: expect.stringContaining("ENOTDIR") },
  });
  expect(failing.said).toMatch(/^backups: The backup failed at .*ENOTDIR/);
  expect(failing.problems[0].advice).toMatch(/no longer wanted, delete \S+backups\.json/);
  const git = (...args) => execFileSync("git", args, { cwd: site.home, encoding: "utf8", stdio: "pipe" });
  git("init");
  expect(git("status", "--porcelain")).not.toContain("-status");
  expect((await statusOf(site, ["--backup-to", "blocked/place"])).said).toMatch(/The backup failed/);
  rmSync(join(site.home, "blocked"));
  await expect.poll(async () => (await statusOf(site)).said, PATIENT).toBe("");
  await server.stop();
  expect((await site.run("status")).stdout).toMatch(/backups +every 1 s to \S+place; the newest is from \S+, .* ago/);

  const place = join(site.home, "blocked/place");
  const [newest, ...others] = readdirSync(place).filter((name) => name.endsWith(".db"));
  for (const name of others) rmSync(join(place, name));
  const old = newest.replace(/\d{8}/, "20200101");
  renameSync(join(place, newest), join(place, old));
  expect((await statusOf(site)).said).toMatch(/^backups: The newest backup is \d+ days old/);
  renameSync(join(place, old), join(place, newest.replace(/\w{8}\.db/, "00000000.db")));
  expect((await statusOf(site)).said).toMatch(/only the backups of another database/);
  expect((await statusOf(site, ["--backup-to", makeFolder()])).said).toMatch(/There is no backup in/);
  expect((await statusOf(site, ["--backup-to", "server.mjs/x"])).said).toMatch(/cannot be listed/);
}, 60_000);

test("an expired or expiring certificate is named once at start, and by status", async () => {
  const site = makeSite("await startServer()");
  const files = certificateFor(0);
  const server = await site.start(["--workers", "2", "--tls-cert", files.cert, "--tls-key", files.key]);
  await expect.poll(() => server.stderr).toMatch(/^The certificate \S+cert\.pem expired at .* Renew it[^\n]*\n$/);
  expect((await statusOf(site)).said).toMatch(/^certificates: The certificate \S+ expired at/);
  const soon = certificateFor(5);
  for (const name of ["cert", "key"]) copyFileSync(soon[name], files[name]);
  await expect.poll(() => server.stderr, PATIENT).toMatch(/expires at \S+, in 5 days/);
  expect((await statusOf(site)).said).toMatch(/expires at \S+, in 5 days/);
  const fresh = certificateFor(60);
  expect(await statusOf(site, ["--tls-cert", fresh.cert])).toMatchObject({
    ok: true,
    certificates: [{ name: fresh.cert }],
  });
  rmSync(files.cert);
  expect((await statusOf(site)).said).toMatch(/cannot be read/);
  expect(readdirSync(site.home)).toEqual([".dyd.db-status", "server.mjs"]);
});

test.each(ENGINES)("certificates of --domain are listed, with why one is not renewed: %s", async (engine) => {
  const location = await newDatabase(engine);
  const db = openDatabase(location);
  const store = openKV(db, { table: "dyd_certificates" });
  const directory = "http://127.0.0.1:1/directory";
  for (const [name, days] of Object.entries({ "a.test": 60, "b.test": 0, "dropped.test": 0 }))
    await store.set(`certificate ${name}`, { cert: readFileSync(certificateFor(days).cert, "utf8"), key: "secret" });
  await store.set(`retries b.test ${directory}`, { cause: "Port 80 is closed.", lastAt: Date.now() });
  // As a clock that was ahead would have left it.
  await store.set(`retries c.test ${directory}`, { cause: "It was interrupted.", lastAt: Date.now() + 1e9 });
  await store.close().then(() => db.close());
  const args = ["--db", location, "--domain", "a.test,b.test,c.test", "--acme-directory", directory];
  const status = await statusOf(makeSite("await startServer()"), args);
  expect(status.certificates.map(({ name }) => name)).toEqual(["a.test", "b.test", "c.test"]);
  expect(status.said).toMatch(
    /^.*for b\.test expired at .* Port 80 is closed\.\n.*no certificate for c\.test\. It was interrupted\.$/,
  );
});

test("a short-lived certificate is named only until it is seen to be renewed in time", async () => {
  const site = makeSite("await startServer()");
  const files = certificateFor(5);
  const args = ["--tls-cert", files.cert, "--tls-key", files.key];
  const first = await site.start(args);
  await first.stop();
  expect(first.stderr).toContain("in 5 days");
  const renewed = certificateFor(6);
  for (const name of ["cert", "key"]) copyFileSync(renewed[name], files[name]);
  expect((await statusOf(site)).said).toBe("");
  for (const _ of ["the start after the renewal", "a later one"]) {
    const server = await site.start(args);
    await server.stop();
    expect(server.stderr).toBe("");
  }
  expect((await statusOf(site, args)).said).toBe("");
  expect((await statusOf(site, ["--tls-cert", renewed.cert])).said).toContain("in 6 days");
});

test.runIf(hasPebble)(
  "a live server's certificate and its backups in a bucket are found without its flags",
  async () => {
    const [site, authority, s3] = [makeSite(MAIN), await startAuthority(), await startS3()];
    onTestFinished(s3.close);
    const flags = [...authority.flags, "--domain", "a.test", "--backup-to", "s3://bucket/shop"];
    const server = await site.start(flags, { ...authority.env, ...s3.env });
    for (const words of ["got a certificate", "backed up to"])
      await expect.poll(() => server.stdout, PATIENT).toContain(words);
    expect(await statusOf(site, [], s3.env)).toMatchObject({
      said: "",
      backups: { to: "s3://bucket/shop", newest: { name: expect.stringMatching(/\.db$/) } },
      certificates: [{ name: "a.test", expires: expect.any(String) }],
    });
    const { said } = await statusOf(site, [], { ...s3.env, AWS_SECRET_ACCESS_KEY: "wrong" });
    expect(said).toMatch(/^backups: The backups in s3:\S+ cannot be listed/);
  },
  60_000,
);

test("what the site's code prints does not spoil the JSON of status or sql", async () => {
  const site = makeSite(`console.log("starting");\n${MAIN}`);
  await site.run("migrate");
  const [status, rows] = [await site.run("status", ["--json"]), await site.run("sql", ["--json", "select 1 as n"])];
  expect([JSON.parse(status.stdout).ok, JSON.parse(rows.stdout)]).toEqual([true, [{ n: 1 }]]);
  expect([status.stderr, rows.stderr]).toEqual(["starting\n", "starting\n"]);
});
