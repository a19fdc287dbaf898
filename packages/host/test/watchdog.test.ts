/** @module-tag slow */
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { makeSite } from "./support/site.ts";

const ENDLESS = "with recursive n(i) as (select 1 union all select i + 1 from n) select max(i), 'hush' from n";
const MAIN = `
const pause = (ms) => new Promise((done) => setTimeout(done, ms));
const spin = job("spin", async () => { await pause(1); for (;;); }, { attempts: 1 });
const ways = {
  loop() { for (;;); },
  regex() { /^(a+)+$/.test("a".repeat(60) + "!"); },
  atomics() { Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0); },
  async microtasks() { for (;;) await null; },
  ticks() { process.nextTick(ways.ticks); },
  queued() { queueMicrotask(ways.queued); },
  command() { process.getBuiltinModule("node:child_process").execSync("while kill -0 " + process.pid + "; do sleep 0.1; done"); },
  async write(ctx) { await ctx.db.exec("create table t (a, b)"); await ctx.db.run("insert into t ${ENDLESS}"); },
};
await startServer({ async setup(app) {
  app.addJob(spin);
  app.onError((error) => console.log("heard", error.message));
  app.use(async (ctx, next) => { await next(); if (ctx.query.has("middleware")) for (;;); });
  app.bind("/stuck/[way]", async (ctx) => { await pause(100); await ways[ctx.params.way](ctx); });
  app.bind("/bystander", async () => { for (;;) await pause(1); });
  app.bind("/timer", () => void setTimeout(() => { for (;;); }, 50));
  app.bind("/imported", () => void process.getBuiltinModule("node:timers").setImmediate(() => { for (;;); }));
  app.bind("/traces", async (ctx) => {
    const [timers, util, commands] = await Promise.all(["timers", "util", "child_process"].map((name) => import(name)));
    const promisified = await util.promisify(setTimeout)(1, "kept");
    ctx.json([Reflect.ownKeys(Promise.resolve()).map(String), timers.setTimeout === setTimeout, promisified, commands.execSync.name]);
  });
  app.bind("/listener", () => void process.getBuiltinModule("node:fs").stat(".", () => { for (;;); }));
  app.bind("/read", async (ctx) => ctx.json(await ctx.db.get("with recursive n(i) as (select 1 union all select i + 1 from n where i < 9) select max(i) as i from n")));
  app.bind("/job", () => spin.enqueue().then(() => {}));
  app.bind("/close", () => app.onClose(() => { for (;;); }));
  app.bind("/count", async (ctx, write) => write("%d", await ctx.kv.increment("count")));
  app.bind("/debugger", (ctx, write) => { const debug = new (process.getBuiltinModule("node:worker_threads").Worker)(
    "const s = new (require('inspector').Session)(); s.connectToMainThread(); setInterval(() => {}, 999); s.on('Debugger.paused', () => setTimeout(() => s.post('Debugger.resume'), 2500)); s.post('Debugger.enable', () => require('worker_threads').parentPort.postMessage(1))", { eval: true });
    return new Promise((done) => debug.once("message", () => { debugger; write("resumed"); done(); })); });
  if (process.env.SLOW_START) for (const end = Date.now() + 1500; Date.now() < end; );
} });`;
const WATCH = ["--watchdog", "700ms", "--slow", "off"];
const WAIT = { timeout: 20_000 };

/** The place of the line of `MAIN` that holds `text`. The program has two lines before it. */
function placeOf(text) {
  return `server.mjs:${MAIN.split("\n").findIndex((line) => line.includes(text)) + 3}:`;
}

async function lastWords(server, path) {
  server.request("/bystander").catch(() => {});
  server.request(path).catch(() => {});
  await expect.poll(() => server.stderr, WAIT).toContain("watchdog: ");
  expect(await server.stop()).not.toBe(0);
  return server.stderr;
}

test.each(["loop", "regex", "atomics", "microtasks", "ticks", "queued", "command", "write"])(
  "a request that is stuck after an await (%s) is named with its line, and without secrets",
  async (way) => {
    const log = await lastWords(await makeSite(MAIN).start(WATCH), `/stuck/${way}?token=hush&a=1`);
    expect(log).toContain(`watchdog: GET /stuck/${way}?token=***&a=1 is stuck`);
    expect(log).toContain(way === "write" ? "in the statement insert into t" : placeOf(` ${way}(`));
    expect(log).not.toMatch(/hush|bystander|Debugger/);
  },
);

test.each([
  ["/count?middleware", "GET /count?middleware is stuck", "app.use"],
  ["/timer", "GET /timer is stuck", '"/timer"'],
  ["/imported", "GET /imported is stuck", '"/imported"'],
  ["/listener", "outside any request or job", '"/listener"'],
])("a loop behind %s is blamed on no other request", async (path, words, line) => {
  const log = await lastWords(await makeSite(MAIN).start([], { DYD_WATCHDOG: "700ms" }), path);
  expect(log).toContain(words);
  expect(log).toContain(placeOf(line));
});

test("promises and timers look as they do without the watchdog", async () => {
  const traces = async (flags) => (await (await makeSite(MAIN).start(flags)).request("/traces")).json();
  const [watched, [keys]] = await Promise.all([traces(WATCH), traces([])]);
  expect(watched).toEqual([keys, true, "kept", "execSync"]);
});

test("a read still runs on a thread", async () => {
  expect(await (await makeSite(MAIN).start(WATCH)).text("/read")).toBe('{"i":9}');
});

test("a JSON log gets one JSON line", async () => {
  const log = await lastWords(await makeSite(MAIN).start([...WATCH, "--log", "json"]), "/stuck/loop");
  expect(JSON.parse(log)).toMatchObject({ level: "error", url: "/stuck/loop", requestId: expect.any(String) });
});

test("a loop in the clean stop ends the process", async () => {
  const server = await makeSite(MAIN).start(WATCH);
  await server.text("/close");
  expect(await server.stop()).not.toBe(0);
  expect(server.stderr).toContain(placeOf("app.onClose"));
});

test("stuck workers are replaced, writes survive, onError hears, and a stuck job uses up its attempts", async () => {
  const server = await makeSite(MAIN).start([...WATCH, "--workers", "2"]);
  const deaths = () => server.stdout.match(/heard The worker \d+ ended/g)?.length;
  for (const count of [1, 2]) {
    expect(await server.text("/count")).toBe(String(count));
    await expect(server.text("/stuck/loop")).rejects.toThrow();
    await expect.poll(deaths, WAIT).toBe(count);
  }
  await server.text("/job").catch(() => {});
  await expect.poll(() => server.stderr, WAIT).toContain("spin failed attempt 1 of 1, and is kept as failed");
  expect(server.stderr).toMatch(/watchdog: The job spin \(id \d+\) is stuck at /);
}, 60_000);

test("a slow start, a suspension and a debugger's pause are not a stuck page", async () => {
  const server = await makeSite(MAIN).start(WATCH, { SLOW_START: "1" });
  server.child.kill("SIGSTOP");
  await sleep(1500);
  server.child.kill("SIGCONT");
  expect([await server.text("/debugger"), await server.text("/count"), server.stderr]).toEqual(["resumed", "1", ""]);
});
