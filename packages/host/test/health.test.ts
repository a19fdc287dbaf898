import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { available } from "../../../test-support/available.ts";
import { binaries, freePort, startCluster } from "../../../test-support/postgres.ts";
import { makeSite } from "./support/site.ts";

const MAIN = `await startServer({ setup(app) {
  app.use((ctx, next) => (ctx.query.has("open") ? next() : ctx.error(403)));
  app.bind("/write", (ctx) => ctx.kv.set("a", 1));
  app.bind("/hold", (ctx) => ctx.db.transaction(() => new Promise(() => console.log("holding")), { timeout: 60000 }));
} });`;
const HEALTH = ["--health", "/up"];
const statusOf = async (server) => (await server.request("/up")).status;

test("the check passes no middleware, is not logged or cached, and creates no database", async () => {
  const site = makeSite(MAIN);
  const server = await site.start([...HEALTH, "--log", "text"]);
  for (const [method, body] of Object.entries({ GET: "OK\n", HEAD: "" })) {
    const answer = await server.request("/up?t=1", { method });
    expect([answer.status, answer.headers.get("cache-control"), await answer.text()]).toEqual([200, "no-store", body]);
  }
  expect((await server.request("/up", { method: "POST", body: "a" })).status).toBe(405);
  expect((await server.request("/upper")).status).toBe(403);
  await expect.poll(() => server.stdout).toContain("/upper");
  expect(server.stdout).not.toMatch(/\/up\b/);
  expect(readdirSync(site.home)).toEqual(["server.mjs"]);
});

test("a deleted SQLite file fails the check", async () => {
  const site = makeSite(MAIN);
  const server = await site.start([], { DYD_HEALTH: "/up" });
  await server.text("/write?open");
  expect(await statusOf(server)).toBe(200);
  rmSync(join(site.home, "dyd.db"));
  expect(await statusOf(server)).toBe(503);
});

test("a check that reaches a stopping server fails", async () => {
  const server = await makeSite(MAIN).start(HEALTH);
  const port = new URL(server.url).port;
  const socket = connect(port, "127.0.0.1").setEncoding("utf8");
  socket.write("GET /up HTTP/1.1\r\nHost: any.example\r\n\r\nGET /up HTTP/1.1\r\n");
  expect((await once(socket, "data"))[0]).toMatch(/^HTTP\/1.1 200/);
  server.stop();
  const isRefused = () => {
    const another = connect(port, "127.0.0.1");
    return once(another, "connect").then(() => !another.destroy(), Boolean);
  };
  await expect.poll(isRefused, { interval: 5 }).toBe(true);
  socket.write("Host: any.example\r\n\r\n");
  expect((await once(socket, "data"))[0]).toMatch(/^HTTP\/1.1 503/);
  socket.destroy();
});

test("with --domain, the plain port answers the check and redirects the rest", async () => {
  const [plain, closed] = [await freePort(), await freePort()];
  const domain = ["--domain", "site.example", "--acme-directory", `https://127.0.0.1:${closed}/dir`];
  await makeSite(MAIN).start([...HEALTH, ...domain, "--http-addr", `127.0.0.1:${plain}`]);
  const ask = async (path) => (await fetch(`http://127.0.0.1:${plain}${path}`, { redirect: "manual" })).status;
  expect([await ask("/up"), await ask("/down")]).toEqual([200, 308]);
});

test.each(["up", "/", "/a?b", "/a/../b"])("--health %s is refused", async (path) => {
  const { stderr } = await makeSite(MAIN).run("--health", [path]);
  expect(stderr).toContain(`--health cannot be "${path}"`);
});

/** Passes connections on to `url`. What is sent while it `isSilent` is lost. */
async function startRelay(url) {
  const relay = { isSilent: false, probes: 0 };
  const server = createServer((client) => {
    const upstream = connect(new URL(url).port, "127.0.0.1");
    client.on("data", (bytes) => {
      relay.probes += Number(bytes.includes("select 1"));
      if (!relay.isSilent) upstream.write(bytes);
    });
    client.on("error", () => {}).on("close", () => upstream.destroy());
    upstream.on("error", () => client.destroy()).pipe(client);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return Object.assign(relay, { url: Object.assign(new URL(url), { port: server.address().port }).href });
}

test.runIf(available("PostgreSQL", binaries))("PostgreSQL fails it when silent or down, not when busy", async () => {
  const cluster = await startCluster();
  const relay = await startRelay(cluster.url);
  const server = await makeSite(MAIN).start([...HEALTH, "--db", `${relay.url}?pool_size=1`]);
  server.request("/hold?open").catch(() => {});
  await expect.poll(() => server.stdout).toContain("holding");
  const statuses = await Promise.all(Array.from({ length: 100 }, () => statusOf(server)));
  expect(new Set(statuses)).toEqual(new Set([200]));
  expect(relay.probes).toBeLessThan(50);
  relay.isSilent = true;
  expect(await statusOf(server)).toBe(503);
  relay.isSilent = false;
  await expect.poll(() => statusOf(server)).toBe(200);
  cluster.stop();
  expect(await statusOf(server)).toBe(503);
  await server.stop("SIGKILL");
});
