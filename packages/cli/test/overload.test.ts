/** @module-tag slow */
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { describe, expect, test } from "vitest";
import { makeCertificate } from "../../../test-support/certificate.ts";
import { makeFolder } from "../../../test-support/folder.ts";
import { openSocket, rawRequest } from "../../../test-support/raw-http.ts";
import { ANY_PORT, DYD, serve, startServer } from "../../../test-support/servers.ts";

const PATIENTLY = { timeout: 20_000 };

test("the first sign-ins that a site gets are dropped if their clients leave", async () => {
  const server = await serve(
    makeFolder({
      "state.ts": "export const state = { waiting: [] as (() => void)[] };",
      "sign-in.html": `<? import { verifyPassword } from "dyd";
await new Promise((go) => { state.waiting.push(go); ctx.signal.addEventListener("abort", () => console.log("left")) });
await verifyPassword("a", undefined) ?>`,
      "go.html": "<? if (ctx.query.has('now')) for (const go of state.waiting) go(); ctx.json(state.waiting.length) ?>",
    }),
  );
  const clients = await Promise.all(Array.from({ length: 10 }, () => openSocket(server.url)));
  for (const { socket } of clients) socket.write("POST /sign-in HTTP/1.1\r\nHost: a\r\nContent-Length: 0\r\n\r\n");
  await expect.poll(async () => (await server.request("/go")).json(), PATIENTLY).toBe(10);
  for (const { socket } of clients) socket.destroy();
  await expect.poll(() => server.stdout.match(/^left$/gm)?.length, PATIENTLY).toBe(10);
  await server.request("/go?now");
  await expect.poll(() => server.stderr, PATIENTLY).toMatch(/Dropped password checks whose clients had left: [89]\./);
});

describe.skipIf(process.platform !== "linux")("with a limit of 128 open files", () => {
  const NOTICE = /Too many open files: the process is at its limit of 128.*ulimit -n.*LimitNOFILE/g;
  const site = () =>
    makeFolder({
      "index.html": "<? ctx.json(await ctx.db.get`select 1 as n`) ?>",
      "pid.html": "<? ctx.json(process.pid) ?>",
      "upload.html": "<? ctx.json((await ctx.form()).get('a')) ?>",
      "hoard.ts": `import { closeSync, openSync } from "node:fs";
const held: number[] = [];
export function hoard() { for (;;) held.push(openSync("/dev/null", "r")); }
process.on("SIGUSR2", () => { for (const fd of held.splice(0)) closeSync(fd); console.log("freed"); });`,
      "leak.html": "<? hoard() ?>",
    });
  const start = (args = []) =>
    startServer("sh", ["-c", 'ulimit -n 128; exec "$@"', "sh", process.execPath, DYD, "serve", ...ANY_PORT, ...args], {
      cwd: site(),
    });
  const flood = (server, count) => Promise.all(Array.from({ length: count }, () => openSocket(server.url)));
  const answers = (server) => rawRequest(server.url, "GET /");

  test("a flood is logged once, those let in are served, and the server recovers", async () => {
    const server = await start();
    const clients = await flood(server, 200);
    await clients[199].closed;
    clients[0].socket.write("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
    await expect.poll(() => clients[0].received, PATIENTLY).toContain('{"n":1}');
    for (const { socket } of clients) socket.destroy();
    await expect.poll(() => answers(server), PATIENTLY).toContain('{"n":1}');
    expect(server.stderr.match(NOTICE)).toHaveLength(1);
  });

  test("also over HTTPS, with workers", async () => {
    const { cert, key } = makeCertificate();
    const server = await start(["--workers", "2", "--tls-cert", cert, "--tls-key", key]);
    const clients = await flood(server, 400);
    await expect.poll(() => server.stderr, PATIENTLY).toMatch(NOTICE);
    for (const { socket } of clients) socket.destroy();
    const options = { ca: readFileSync(cert), checkServerIdentity() {}, agent: false };
    const status = () =>
      new Promise((resolve) =>
        get(server.url, options, (got) => resolve(got.resume().statusCode)).on("error", resolve),
      );
    await expect.poll(status, PATIENTLY).toBe(200);
  });

  test.each([[[]], [["--workers", "2"]]])("a page that uses them all up spoils nothing for good %j", async (args) => {
    const server = await start(args);
    const body = '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\nsent\r\n--b--\r\n';
    const upload = `POST /upload HTTP/1.1\r\nHost: a\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
    const client = await openSocket(server.url);
    const ask = async (request) => {
      client.received = "";
      client.socket.write(request.startsWith("/") ? `GET ${request} HTTP/1.1\r\nHost: a\r\n\r\n` : request);
      await expect.poll(() => client.received, PATIENTLY).toMatch(/\r\n\r\n./s);
      return client.received;
    };
    const pid = (await ask("/pid")).split("\r\n\r\n")[1];
    for (const request of ["/leak", upload, "/"]) expect(await ask(request)).toMatch(/^HTTP\/1.1 503/);
    await expect.poll(() => server.stderr.match(NOTICE)).toHaveLength(1);
    // Those that reach the full process are closed, and do not hang.
    for (let n = 0; n < 4; n++) await rawRequest(server.url, "GET /pid");
    process.kill(Number(pid), "SIGUSR2");
    await expect.poll(() => server.stdout, PATIENTLY).toContain("freed");
    expect(await ask(upload)).toContain('"sent"');
    expect(await ask("/")).toContain('{"n":1}');
    await expect.poll(() => rawRequest(server.url, "GET /pid"), PATIENTLY).toContain(`\r\n\r\n${pid}`);
  });
});
