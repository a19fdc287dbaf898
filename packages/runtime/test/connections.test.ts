import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { makeCertificate } from "../../../test-support/certificate.ts";
import { openSocket, rawRequest } from "../../../test-support/raw-http.ts";
import { serving } from "./serving.ts";

// The real limits are minutes. A close that waits for its deadline outlasts the test.
vi.mock("../src/limits.ts", async (original) => ({
  ...(await original()),
  HEADERS_TIMEOUT_MS: 1500,
  REQUEST_TIMEOUT_MS: 2000,
  STALL_TIMEOUT_MS: 1500,
  DRAIN_TIMEOUT_MS: 600_000,
}));

const FORM = { "/": async (ctx, write) => write("%v", JSON.stringify([...(await ctx.form())]).replaceAll('"', "")) };
const URL_ENCODED = "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: 3";

test("slow headers and a slow body get 408 and a log line; an unused connection gets no line", async () => {
  const { url, errors } = await serving(FORM);
  const [head, body, unused] = await Promise.all([1, 2, 3].map(() => openSocket(url)));
  head.socket.write("GET / HTTP/1.1\r\nHo");
  body.socket.write("POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\na=");
  await Promise.all([head.closed, body.closed, unused.closed]);
  for (const { received } of [head, body]) expect(received).toMatch(/^HTTP\/1.1 408/);
  await expect
    .poll(() => errors().trim().split("\n").sort())
    .toEqual([
      "Refused a request from 127.0.0.1: it took more than 2 s to arrive.",
      "Refused a request from 127.0.0.1: its headers took more than 1.5 s.",
    ]);
});

test.each(["whole", "stream"])("a client that stops reading a %s response is cut off", async (kind) => {
  let signal;
  const { url, errors } = await serving({
    "/": async (ctx) => {
      signal = ctx.signal;
      ctx.response.write(Buffer.alloc(30_000_000));
      if (kind === "stream") await ctx.flush();
    },
  });
  const { socket } = await openSocket(url);
  socket.pause().write("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
  await expect.poll(() => signal?.aborted, { timeout: 10_000 }).toBe(true);
  expect(errors()).toContain("Cut off 127.0.0.1, which accepted nothing");
  socket.destroy();
});

test("headers, fields and files past their limits are logged", async () => {
  const { url, request, errors } = await serving(FORM);
  expect(await rawRequest(url, "GET /", { Cookie: "a".repeat(20_000) })).toMatch(/^HTTP\/1.1 431/);
  await expect.poll(errors).toContain("its headers are larger than 16384 bytes");
  const [fields, files] = [new FormData(), new FormData()];
  for (let n = 0; n <= 1000; n++) fields.append("a", "");
  for (let n = 0; n <= 100; n++) files.append("a", new File(["a"], "a"));
  for (const body of [new URLSearchParams(fields), fields, files]) {
    expect((await request("/", { method: "POST", body })).status).toBe(413);
  }
  expect(errors().match(/POST \/: A form may have 1000 fields and 100 files/g)).toHaveLength(3);
});

const part = (name) => `Content-Disposition: form-data; name="${name}"\r\n\r\n${name} \r\n`;

test.each([
  [`--b \t\r\n${part("x")}--b  \r\n${part("y")}--b-- \r\n`, "[[x,x ],[y,y ]]"],
  [`preamble\r\n--b \r\n${part("x")}--b--\r\n--b\r\nepilogue`, "[[x,x ]]"],
  ["--b--\r\n", "[]"],
  [`--b\r\n${part("x")}--b\r\nContent-Type: text/plain\r\n\r\ny\r\n--b--`, 400],
  [`--b junk\r\n${part("x")}--b--`, 400],
  [`--b\r\n${part("x")}--b--`.replaceAll("\r", ""), 400],
  [`--c\r\n${part("x")}--c--`, 400],
  [`--b\r\n${part("x")}`, 400],
])("the multipart body %j is the whole form, or refused", async (body, expected) => {
  const { request } = await serving(FORM);
  const headers = { "Content-Type": "multipart/form-data; boundary=b" };
  const response = await request("/", { method: "POST", body, headers });
  expect(response.ok ? await response.text() : response.status).toBe(expected);
});

test.each(["plain", "TLS"])("closing a %s server does not wait for connections that ask nothing", async (kind) => {
  const files = kind === "TLS" && Object.entries(makeCertificate());
  const tls = files ? Object.fromEntries(files.map(([name, path]) => [name, readFileSync(path)])) : undefined;
  const { app, url, errors } = await serving({}, { tls });
  const [silent, halfSent] = await Promise.all([openSocket(url), openSocket(url)]);
  halfSent.socket.write(tls ? "\x16\x03" : "GET / HT");
  await sleep(20);
  await app.close();
  await Promise.all([silent.closed, halfSent.closed]);
  expect(silent.received + halfSent.received + errors()).toBe("");
});

test("closing waits for a response that is under way", async () => {
  const { app, text } = await serving({
    "/": async (_ctx, write) => {
      void app.close();
      write(await sleep(600, "done"));
    },
  });
  expect(await text("/")).toBe("done");
});

test.each(["page", "Response", "stream"])("closing lets a slow client have all of a %s", async (kind) => {
  const bytes = Buffer.alloc(20_000_000);
  async function* slowly() {
    for (const half of [bytes.subarray(0, 1000), bytes.subarray(1000)]) yield await sleep(100, half);
  }
  const { app, request } = await serving({
    "/page": (ctx) => void ctx.response.write(bytes),
    "/Response": () => new Response(bytes),
    "/stream": () => new Response(slowly()),
  });
  const response = await request(`/${kind}`, { headers: { "accept-encoding": "identity" } });
  void app.close();
  await sleep(100);
  expect((await response.arrayBuffer()).byteLength).toBe(bytes.length);
});

test("a slow but steady body may take longer than the limit", async () => {
  const connection = await openSocket((await serving(FORM)).url);
  const type = "application/x-www-form-urlencoded";
  connection.socket.write(
    `POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: ${type}\r\nContent-Length: 4500\r\n\r\n`,
  );
  for (let n = 0; n < 45; n++) connection.socket.write(await sleep(100, "a".repeat(100)));
  await connection.closed;
  expect(connection.received).toMatch(/^HTTP\/1.1 200/);
});

test("closing answers a request that reached an idle connection while the server was busy", async () => {
  const { app, url } = await serving(FORM);
  const kept = await openSocket(url);
  const post = (body) => kept.socket.write(`POST / HTTP/1.1\r\nHost: a\r\n${URL_ENCODED}\r\n\r\n${body}`);
  post("a=1");
  await expect.poll(() => kept.received).toContain("[[a,1]]");
  post("a=2");
  const closing = app.close();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  await Promise.all([closing, kept.closed]);
  expect(kept.received).toMatch(/Connection: close.*\[\[a,2\]\]/is);
});
