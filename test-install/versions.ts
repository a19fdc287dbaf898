import { copyFileSync, writeFileSync } from "node:fs";
import { makeFolder } from "../test-support/folder.ts";
import { build } from "../test-support/servers.ts";
import { bootServer } from "./linux-server.ts";

const MAIN = `import cluster from "node:cluster";
import { existsSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { dydStart } from "./dyd.ts";
const fault = process.env.FAULT;
if (fault === "crash") throw new Error("crashed before the start");
await dydStart({
  async setup() {
    if (fault === "hang") console.log("about to hang");
    while (fault === "hang");
  },
});
if (fault === "after") throw new Error("crashed after the start");
if (cluster.worker?.id === 2) writeFileSync("/tmp/beside-" + process.ppid, "");
if (fault === "late" && (cluster.worker?.id ?? 1) === 1) {
  while (cluster.worker && !existsSync("/tmp/beside-" + process.ppid)) await sleep(20);
  await sleep(1200);
  throw new Error("crashed while serving");
}`;

function site(name, column, migrations) {
  return {
    "package.json": `{ "name": "shop", "type": "module" }`,
    "main.ts": MAIN,
    "migrations/001_notes.sql": "create table notes (text text);",
    ...migrations,
    // It ignores its signal, and in the first version it never ends.
    "jobs.ts": `import { writeFileSync } from "node:fs";
      import { setTimeout as sleep } from "node:timers/promises";
      import { job } from "dyd";
      export const work = job("work", async (_payload, { db, signal }) => {
        writeFileSync("working", "");
        signal.addEventListener("abort", () => writeFileSync("interrupted", ""));
        while (${name === "one"}) await sleep(1000);
        await db.run("insert into notes values ('by a job')");
      });`,
    "work.html": `<? await (await import("./jobs.ts")).work.enqueue(null) ?>`,
    "version.html": `${name} <?= process.env.WORD ?? "" ?>`,
    "add.html": `<? await ctx.db.run("insert into notes (${column}) values (?)", [ctx.query.get("n")]) ?>${name}`,
    "notes.html": `<?= (await ctx.db.all("select ${column} as n from notes")).map(({ n }) => n).join() ?>`,
    "slow.html": `<? const fs = await import("node:fs");
      fs.writeFileSync("/tmp/kept", "kept"); fs.writeFileSync("slow", "");
      while (fs.existsSync("slow")) await new Promise((resolve) => setTimeout(resolve, 20));
      (await import("node:child_process")).spawn("sleep", ["1000"], { detached: true, stdio: "ignore" });
      ?>${name} <?= fs.readFileSync("/tmp/kept", "utf8") ?>`,
  };
}

/** Adds notes on kept connections and new ones until it is stopped, then prints what became of them. */
const LOAD = `const url = process.argv[2], acknowledged = [], failures = [];
let isRunning = true, count = 0, session;
process.on("SIGTERM", () => (isRunning = false));
const overHttp1 = (path, agent) => new Promise((resolve, reject) =>
  require(url.split(":")[0]).get(url + path, { agent, rejectUnauthorized: false }, (response) =>
    response.resume().on("error", reject).on("end", () => resolve(response.statusCode))).on("error", reject));
const overHttp2 = (path) => new Promise((resolve, reject) => {
  if (!session || session.closed || session.destroyed)
    session = require("http2").connect(url, { rejectUnauthorized: false }).on("error", () => {});
  session.request({ ":path": path }).on("response", (head) => resolve(head[":status"])).on("error", reject)
    .on("close", () => reject(new Error("no answer"))).resume();
});
const loop = async (send) => {
  while (isRunning) {
    const n = process.pid + "-" + count++;
    const outcome = await send("/add?n=" + n).catch(String);
    outcome === 200 ? acknowledged.push(n) : failures.push(outcome);
    if (acknowledged.length === 1) console.error("under way.");
    await new Promise((resolve) => setTimeout(resolve, 15));
  }
};
const senders = [(path) => overHttp1(path), (path) => overHttp1(path, false), ...(url.startsWith("https") ? [overHttp2, overHttp2] : [])];
Promise.all(senders.map(loop)).then(() => process.stdout.write(JSON.stringify({ acknowledged, failures }), () => process.exit()));`;

/**
 * Boots a server that has two versions of a site as /opt/one and /opt/two. The second renames a column, which breaks
 * the first, and then creates the table "tags". The variable FAULT makes either fail.
 */
export async function bootWithVersions() {
  const migrations = {
    "migrations/002_rename.sql": "alter table notes rename text to body;",
    "migrations/003_tags.sql": "create table tags (name text);",
  };
  const [server, one, two] = await Promise.all([
    bootServer(),
    build(makeFolder(site("one", "text", {}))),
    build(makeFolder(site("two", "body", migrations))),
  ]);
  copyFileSync(one, server.pathOf("/opt/one"));
  copyFileSync(two, server.pathOf("/opt/two"));
  const load = `${makeFolder()}/load.cjs`;
  writeFileSync(load, LOAD);
  return Object.assign(server, {
    get: async (url) => (await server.sh(`curl -kfsS -m 60 '${url}'`)).trim(),
    /** Resolves to a function that stops the load, and resolves to the requests that failed and the rows that are lost. */
    async startLoad(url) {
      const client = server.launchClient(process.execPath, [load, url]);
      await new Promise((resolve) => client.child.stderr.once("data", resolve));
      return async () => {
        await client.stop();
        const { acknowledged, failures } = JSON.parse(client.stdout);
        const stored = new Set((await server.get(`${url}/notes`)).split(","));
        return { failures, lost: acknowledged.filter((n) => !stored.has(n)) };
      };
    },
    /** What an attempt may leave behind. */
    leftOver: () =>
      server.sh(`find /usr/local /etc/dyd /etc/systemd/system /run/systemd/system -name '*.dyd-*' -o -name 'dyd-recover*' \\
        -o -name '*dyd-swap*' -o -name outgoing -o -name attempt.json -o -name serving.json 2>/dev/null || true`),
  });
}
