// What HTTP/2 alone has, and the limits that connections.test.ts shows with the bytes of HTTP/1.1.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect, constants } from "node:http2";
import { connect as connectTcp, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { hasBrowser, openBrowser } from "../../../test-support/browser.ts";
import { certificate, serving } from "./serving.ts";

vi.mock("../src/limits.ts", async (original) => ({
  ...(await original()),
  HEADERS_TIMEOUT_MS: 2500,
  KEEP_ALIVE_MS: 3000,
  REQUEST_TIMEOUT_MS: 2000,
  STALL_TIMEOUT_MS: 1500,
  MAX_RESETS: { count: 200, perMs: 600_000 },
}));

async function connected(routes, options) {
  const served = await serving(routes, options);
  const session = connect(served.secureUrl, { ca: certificate().cert, maxSendHeaderBlockLength: 100_000 });
  session.on("error", () => {});
  onTestFinished(() => session.destroy());
  const [settings] = await once(session, "remoteSettings");
  const open = (path, headers, options) =>
    session.request({ ":path": path, ...headers }, options).on("error", () => {});
  return { ...served, session, settings, open };
}

/** All that a stream gets, once it has closed. `code` is 0 unless it was reset. */
async function outcome(stream) {
  const chunks = [];
  let headers = {};
  stream.on("response", (head) => (headers = head)).on("data", (chunk) => chunks.push(chunk));
  await new Promise((resolve) => stream.on("close", resolve));
  const bytes = Buffer.concat(chunks);
  return { status: headers[":status"], headers, bytes, text: String(bytes), code: stream.rstCode };
}

const POST = { ":method": "POST" };
const LENGTH = { "/": async (ctx, write) => write("%d", (await ctx.request.text()).length) };
const waitForAbort = (ctx) => once(ctx.signal, "abort");

test("a page sees the host and the cookies as over HTTP/1.1, and may set headers that only that has", async () => {
  const { open } = await connected({
    "/": (ctx, write) => {
      for (const name of ["c", "d"]) ctx.cookies.set(name, "1");
      for (const name of ["Connection", "Keep-Alive", "Upgrade", "TE"]) ctx.response.headers.set(name, "x");
      ctx.response.headers.set("X-Name", "é");
      write("%v", [ctx.url.href, ctx.ip, ctx.cookies.get("b"), ...ctx.request.headers].join(" "));
    },
  });
  expect(await outcome(open("/?q", { ":authority": "a.test", cookie: ["a=1", "b=2"] }))).toMatchObject({
    text: "https://a.test/?q 127.0.0.1 2 cookie,a=1; b=2 host,a.test",
    headers: { "set-cookie": [expect.stringMatching(/^c=1.*Secure/), expect.stringMatching(/^d=1/)], "x-name": "é" },
  });
  expect((await outcome(open("/", { ":authority": "a.test", host: "b.test" }))).status).toBe(400);
  const crumbs = Array.from({ length: 180 }, (_, n) => `k${n}=1`);
  expect((await outcome(open("/", { cookie: crumbs }))).status).toBe(200);
});

test("what passes a limit is refused and logged, and the connection goes on", async () => {
  const { open, session, errors } = await connected(LENGTH, { bodyLimit: 1000 });
  expect((await outcome(open("/", { cookie: "a".repeat(20_000) }))).status).toBe(431);
  expect(errors()).toContain("its headers are larger than 16384 bytes");
  expect((await outcome(open("/", POST).end(Buffer.alloc(3_000_000)))).status).toBe(413);
  const endless = open("/", POST);
  endless.write(Buffer.alloc(2000));
  expect((await once(endless, "response"))[0][":status"]).toBe(413);
  await expect.poll(() => endless.closed).toBe(true);
  expect((await outcome(session.request({ ":method": "CONNECT", ":authority": "a.test:1" }).end())).status).toBe(400);
  const asking = open("/", { ...POST, expect: "100-continue" });
  expect((await outcome(asking.on("continue", () => asking.end("abc")))).text).toBe("3");
});

test("a slow body gets 408, a steady one its answer, and connections that ask nothing are closed", async () => {
  const { open, session, errors, secureUrl } = await connected(LENGTH);
  const unused = once(connect(secureUrl, { ca: certificate().cert }), "close");
  const [slow, steady] = [open("/", POST), open("/", POST)];
  const outcomes = Promise.all([once(slow.resume(), "response").then(([head]) => head), outcome(steady)]);
  slow.write("a");
  for (let n = 0; n < 45; n++) steady.write(await sleep(100, "a".repeat(100)));
  steady.end();
  expect(await outcomes).toMatchObject([{ ":status": 408 }, { text: "4500" }]);
  expect(errors()).toBe("Refused a request from 127.0.0.1: it took more than 2 s to arrive.\n");
  await unused;
  await expect.poll(() => session.destroyed).toBe(true);
});

test("half a body is never taken for the whole", async () => {
  const seen = [];
  const { open } = await connected({
    "/": async (ctx) => {
      seen.push("began");
      seen.push(await ctx.request.text().catch(() => "failed"));
    },
  });
  const stream = open("/", POST);
  stream.write("half");
  await expect.poll(() => seen).toEqual(["began"]);
  stream.destroy(new Error("gone"));
  await expect.poll(() => seen).toEqual(["began", "failed"]);
});

test("nor is a body that dyd itself stopped receiving", async () => {
  const seen = [];
  const read = async (ctx) => void seen.push(await ctx.request.text().catch(() => "failed"));
  const { open } = await connected({ "/stalls": read, "/answers": (ctx) => void read(ctx) });
  for (const path of ["/stalls", "/answers"]) open(path, POST).resume().write("half");
  await expect.poll(() => seen).toEqual(["failed", "failed"]);
});

test("a slow client that keeps reading gets many responses at once", async () => {
  const { secureUrl, errors } = await serving({ "/small": () => new Response(Buffer.alloc(50_000)) });
  const relay = createServer((client) => {
    const server = connectTcp(new URL(secureUrl).port, "127.0.0.1");
    client.on("error", () => {}).pipe(server);
    server
      .on("error", () => {})
      .on("data", (chunk) => {
        client.write(chunk);
        server.pause();
        setTimeout(() => server.resume(), chunk.length / 500);
      });
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => relay.close());
  const slow = connect(`https://127.0.0.1:${relay.address().port}`, { ca: certificate().cert });
  onTestFinished(() => slow.destroy());
  const all = await Promise.all(Array.from({ length: 40 }, () => outcome(slow.request({ ":path": "/small" }))));
  expect([new Set(all.map(({ bytes }) => bytes.length)), errors()]).toEqual([new Set([50_000]), ""]);
});

test("an event stream that opens while the app closes is ended too", async () => {
  const { app, open } = await connected({ "/": (ctx) => ctx.events().then(() => waitForAbort(ctx)) });
  const stream = open("/");
  const closing = app.close();
  expect(await outcome(stream)).toMatchObject({ status: 200, code: 0 });
  await closing;
});

test("large responses go whole beside small ones, and a stream that fails is reset", async () => {
  const large = randomBytes(40_000_000);
  const { open } = await connected({
    "/large": () => new Response(large),
    "/small": (_ctx, write) => write("small"),
    "/fails": async (ctx, write) => {
      write("first");
      await ctx.flush();
      throw new Error("late");
    },
  });
  expect(await outcome(open("/large", { ":method": "HEAD" }))).toMatchObject({ status: 200, text: "", code: 0 });
  const whole = outcome(open("/large"));
  expect(await outcome(open("/small"))).toMatchObject({ text: "small", code: 0 });
  expect(await outcome(open("/fails"))).toMatchObject({ text: "first", code: constants.NGHTTP2_INTERNAL_ERROR });
  expect((await whole).bytes.equals(large)).toBe(true);
});

test.each(["whole", "stream"])("a client that stops reading a %s response is cut off", async (kind) => {
  let signal;
  const { open, errors } = await connected({
    "/": async (ctx) => {
      signal = ctx.signal;
      ctx.response.write(Buffer.alloc(30_000_000));
      if (kind === "stream") await ctx.flush();
    },
  });
  open("/");
  await expect.poll(() => signal?.aborted).toBe(true);
  expect(errors()).toContain("Cut off 127.0.0.1, which accepted nothing");
});

test("one connection has a bounded number of streams, and of resets", async () => {
  let running = 0;
  const { open, session, settings, errors } = await connected({
    "/": async (ctx) => {
      running++;
      await waitForAbort(ctx);
      running--;
    },
  });
  const streams = Array.from({ length: 150 }, () => open("/"));
  await expect.poll(() => running).toBe(settings.maxConcurrentStreams);
  expect(running).toBe(128);
  for (const stream of streams) stream.close(constants.NGHTTP2_CANCEL);
  await expect.poll(() => running).toBe(0);
  for (let n = 0; n < 300 && !session.closed && !session.destroyed; n++) {
    const stream = open("/");
    await sleep(1);
    stream.close(constants.NGHTTP2_CANCEL);
  }
  await expect.poll(errors).toMatch(/^Cut off 127.0.0.1, which gave up more than 200 requests/);
  await expect.poll(() => [session.destroyed, running]).toEqual([true, 0]);
});

test("closing says so, finishes requests, and ends streams and the WebSockets beside them", async () => {
  const { app, open, session, secureUrl, errors } = await connected({
    "/events": async (ctx) => {
      await (await ctx.events()).send("one");
      await waitForAbort(ctx);
    },
    "/socket": async (ctx) => {
      for await (const _ of await ctx.webSocket());
    },
    "/last": async (_ctx, write) => {
      void app.close();
      write(await sleep(600, "done"));
    },
  });
  const socket = new WebSocket(`${secureUrl.replace("http", "ws")}/socket`, { ca: certificate().cert });
  const events = open("/events");
  const ends = [outcome(events), once(socket, "close"), once(session, "goaway")];
  await Promise.all([once(socket, "open"), once(events, "data")]);
  expect(await outcome(open("/last"))).toMatchObject({ text: "done", code: 0 });
  const [stream, [socketCode], [goAwayCode]] = await Promise.all(ends);
  expect([stream.text, stream.code, socketCode, goAwayCode]).toEqual([
    expect.stringContaining("data: one"),
    0,
    1001,
    0,
  ]);
  await app.close();
  expect(errors()).toBe("");
});

test.runIf(hasBrowser)("ten tabs, each with an event stream and a WebSocket, all load", async () => {
  const script = `new EventSource("/events").onmessage = ({ data }) => {
    new WebSocket("/socket").onmessage = (event) => (document.title = [performance.getEntriesByType("navigation")[0].nextHopProtocol, data, event.data]);
  };`;
  const { secureUrl } = await serving({
    "/": () => new Response(`<script>${script}</script>`, { headers: { "content-type": "text/html" } }),
    "/events": async (ctx) => {
      await (await ctx.events()).send("event");
      await waitForAbort(ctx);
    },
    "/socket": async (ctx) => (await ctx.webSocket()).send("message"),
  });
  const browser = await openBrowser({ ignoreHTTPSErrors: true });
  for (let n = 0; n < 10; n++) {
    const tab = await browser.newPage();
    await tab.goto(secureUrl);
    await expect.poll(() => tab.title()).toBe("h2,event,message");
  }
});

test("closing refuses nothing to a distant client that has several requests under way", async () => {
  const { app, secureUrl } = await serving({ "/": (_ctx, write) => write("done") });
  const relay = createServer((near) => {
    const far = connectTcp(new URL(secureUrl).port, "127.0.0.1");
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.setNoDelay().on("error", () => {});
      from.on("data", (bytes) => setTimeout(() => to.write(bytes), 20));
      from.on("close", () => setTimeout(() => to.end(), 20));
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => relay.close());
  const session = connect(`https://127.0.0.1:${relay.address().port}`, { ca: certificate().cert });
  const answers = [];
  const ask = async (pause) => {
    for (; !session.closed; await sleep(pause)) {
      answers.push((await outcome(session.request({ ":path": "/" }).on("error", () => {}))).text);
      if (answers.length === 40) void app.close();
    }
  };
  await Promise.all([0, 3, 7, 11, 17].map(ask));
  expect(new Set(answers)).toEqual(new Set(["done"]));
});
