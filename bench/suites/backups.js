// What a backup costs the signed-in page, and what flushing once a second costs writes.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openDatabase } from "../../packages/db/dist/index.js";
import { openFiles } from "../../packages/files/dist/index.js";
import { CHROME_HEADERS, visit } from "../lib/browser.js";
import { buildBenchSite } from "../lib/contenders.js";
import { fillDatabase } from "../lib/data.js";
import { firstResponse, freePort, stop, WORK, wrk } from "../lib/processes.js";
import { interleaved, printTable, ratio, withSpread } from "../lib/rounds.js";

const MEGABYTES = Number(process.env.MEGABYTES ?? 1024);
const FILES = Number(process.env.FILES ?? 10_000);

async function fillSite(database, folder) {
  const db = openDatabase(await fillDatabase(database));
  await db.exec("create table archive (id integer primary key, data blob)");
  for (let megabyte = 0; megabyte < MEGABYTES; megabyte++) {
    await db.run`with recursive n (i) as (select 1 union all select i + 1 from n where i < 256)
      insert into archive (data) select randomblob(4000) from n`;
  }
  await db.close();
  const files = openFiles(folder);
  let count = 0;
  const store = async () => {
    while (count < FILES) await files.put(`uploads/${count++}`, randomBytes(10_000));
  };
  await Promise.all(Array.from({ length: 32 }, store));
}

/** The server has both cores, as its backup runs on a thread. `backedUp` resolves once one has finished. */
async function startSite(flags) {
  const address = `127.0.0.1:${await freePort()}`;
  const options = { cwd: WORK, env: { NODE_ENV: "production" }, stdio: ["ignore", "pipe", "inherit"] };
  const child = spawn(buildBenchSite(), ["--addr", address, ...flags], options);
  // First, so that the server is gone before its folder is removed.
  process.prependListener("exit", () => child.kill("SIGKILL"));
  const url = `http://${address}`;
  const backedUp = new Promise((resolve) =>
    child.stdout.on("data", (text) => /^backed up to/m.test(text) && resolve(true)),
  );
  await firstResponse(`${url}/mixed`);
  const headers = { ...CHROME_HEADERS, Cookie: (await visit(`${url}/sign-in`)).cookie };
  return { child, backedUp, load: (seconds, end) => wrk(`${url}/issues`, seconds, headers, [], end) };
}

async function duringBackup() {
  const [database, files, place] = ["large.db", "large.files", "large.backups"].map((name) => join(WORK, name));
  await fillSite(database, files);
  // While a file has the folder's name, backups fail, as the log says. They start in a warm server once the file is removed.
  fs.writeFileSync(place, "");
  const server = await startSite(["--db", database, "--files", files, "--backup-to", place, "--backup-every", "15s"]);
  await server.load(4);
  const usual = await server.load(15);
  fs.rmSync(place);
  fs.mkdirSync(place);
  while (fs.readdirSync(place).length === 0) await sleep(20);
  const start = performance.now();
  const during = await server.load(120, server.backedUp);
  const seconds = (performance.now() - start) / 1000;
  const isFinished = await Promise.race([server.backedUp, false]);
  await stop(server.child);
  if (!isFinished) throw new Error("The backup did not finish.");

  const row = (name, { rate, p99 }) => [name, rate.toFixed(1), p99.toFixed(1), ratio([p99], [usual.p99])];
  printTable(
    `The signed-in page during the first backup of ${MEGABYTES} MB and ${FILES} files`,
    ["", "thousand a second", "p99, ms", "of the usual p99"],
    [row("usual", usual), row(`during the backup, about ${Math.round(seconds)} s`, during)],
  );
}

/** Thousands of inserts a second. dyd has no switch for its flush, so `without` takes Node's function away. */
async function writeRate(name, callers) {
  const { fdatasync } = fs;
  if (name === "without") fs.fdatasync = (_, done) => setImmediate(done, null);
  syncBuiltinESMExports();
  const folder = fs.mkdtempSync(join(WORK, "writes-"));
  const db = openDatabase(join(folder, "writes.db"));
  await db.exec("create table notes (id integer primary key, body text)");
  const start = performance.now();
  let count = 0;
  const write = async () => {
    while (performance.now() - start < 1500)
      await db.run`insert into notes (body) values (${`${count++}`.padEnd(100)})`;
  };
  await Promise.all(Array.from({ length: callers }, write));
  const rate = count / (performance.now() - start);
  await db.close();
  fs.rmSync(folder, { recursive: true });
  fs.fdatasync = fdatasync;
  syncBuiltinESMExports();
  return rate;
}

async function costOfSync() {
  const rows = [];
  for (const callers of [1, 32]) {
    const rates = await interleaved(["with", "without"], (name) => writeRate(name, callers));
    rows.push([callers, withSpread(rates.with), withSpread(rates.without), ratio(rates.with, rates.without)]);
  }
  printTable("Inserts, in thousands a second", ["callers", "with the flush", "without", "with it is"], rows);
}

export async function run() {
  await costOfSync();
  await duringBackup();
}
