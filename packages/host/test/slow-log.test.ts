/** @module-tag slow */
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { hasPostgres, newDatabase } from "../../../test-support/engines.ts";
import { makeSite } from "./support/site.ts";

const MAIN = `const pause = (ms) => new Promise((done) => setTimeout(done, ms));
await startServer({ async setup(app) {
  app.bind("/wait/[ms]", async (ctx, write) => { console.log("waiting"); await pause(Number(ctx.params.ms)); write("done"); });
  app.bind("/block", () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 600));
  app.bind("/sql", async (ctx) => {
    const text = ctx.query.get("text");
    await (ctx.query.has("tx") ? ctx.db.transaction((tx) => tx.get(text, "bound")) : ctx.db.get(text, "bound"));
  });
  app.bind("/stream", async (ctx, write) => { write("a"); await ctx.flush(); await pause(1500); write("b"); });
  app.bind("/upload", async (ctx, write) => write("%s", await ctx.request.text()));
} });`;
const COUNT =
  "with recursive n(i) as (select 1 union all select i + 1 from n where i < 2000000) select max(i), 'it''s', ? from n";

test("a slow request is logged with its route and id, and without secrets", async () => {
  const server = await makeSite(MAIN).start(["--slow", "200ms"]);
  await server.text("/wait/400?token=hush");
  await server.stop();
  expect(server.stderr).toMatch(
    /^slow request: .*s for GET \/wait\/400\?token=\*\*\* \(route \/wait\/\[ms\]\) \[\S+\]$/m,
  );
});

test("a stall is logged, as JSON in a JSON log", async () => {
  const server = await makeSite(MAIN).start(["--log", "json"], { DYD_SLOW: "200ms" });
  await server.text("/block");
  await server.stop();
  const entries = server.stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(entries).toContainEqual(expect.objectContaining({ level: "warn", slow: "stall", ms: expect.any(Number) }));
  expect(entries).toContainEqual(expect.objectContaining({ slow: "request", route: "/block", status: 200 }));
});

test.each([
  ["on a thread", ""],
  ["in a transaction", "&tx"],
])("a slow statement %s is logged without its values", async (_, more) => {
  const server = await makeSite(MAIN).start(["--slow", "30ms"]);
  await server.text(`/sql?text=${encodeURIComponent(COUNT)}${more}`);
  await server.stop();
  expect(server.stderr).toMatch(/^slow statement: .* for with recursive .* select max\(i\), '…', \? from n$/m);
});

test.skipIf(!hasPostgres)("a slow statement on PostgreSQL is logged without its values", async () => {
  const server = await makeSite(MAIN).start(["--slow", "200ms", "--db", await newDatabase("postgres")]);
  await server.text(`/sql?text=${encodeURIComponent("select pg_sleep(0.4), $x$hush$x$, ?::text")}`);
  await server.stop();
  expect(server.stderr).toMatch(/^slow statement: .* for select pg_sleep\(0.4\), '…', \$1::text$/m);
});

test("streams, uploads and a suspension are not slow", async () => {
  const server = await makeSite(MAIN).start(["--slow", "1s"]);
  async function* trickle() {
    yield Buffer.from("a");
    await sleep(1500);
    yield Buffer.from("b");
  }
  const upload = fetch(`${server.url}/upload`, { method: "POST", body: trickle(), duplex: "half" });
  expect([await server.text("/stream"), await (await upload).text()]).toEqual(["ab", "ab"]);
  const waiting = server.text("/wait/300");
  await expect.poll(() => server.stdout, { interval: 5 }).toContain("waiting");
  server.child.kill("SIGSTOP");
  await sleep(1500);
  server.child.kill("SIGCONT");
  await waiting;
  await server.stop();
  expect(server.stderr).toBe("");
});

test("a flood is summed up", async () => {
  const server = await makeSite(MAIN).start(["--slow", "200ms"]);
  await Promise.all(Array.from({ length: 50 }, () => server.text("/wait/800")));
  await server.stop();
  expect(server.stderr.match(/^slow request/gm)).toHaveLength(20);
  expect(server.stderr).toContain("30 more slow requests were not logged");
});

test("the limit is 2 s by default, and off logs nothing", async () => {
  const logs = [[], ["--slow", "OFF"]].map(async (flags) => {
    const server = await makeSite(MAIN).start(flags, { DYD_SLOW: undefined });
    await server.text("/wait/2200");
    await server.stop();
    return server.stderr;
  });
  expect(await Promise.all(logs)).toEqual([expect.stringContaining("for GET /wait/2200"), ""]);
});

test.each(["--slow 2", "--slow 0s", "--watchdog 50ms", "--watchdog 25h"])("%s is refused", async (line) => {
  const { stderr } = await makeSite(MAIN).run("serve", line.split(" "));
  expect(stderr).toContain(`${line.split(" ")[0]} cannot be`);
});
