import { expect, test } from "vitest";
import { serving } from "./serving.ts";

const SECURE = process.env.HTTP_VERSION ? " Secure;" : "";
const DEFAULTS = `Path=/; HttpOnly;${SECURE} SameSite=Lax`;

async function sentBy(handler, init, options) {
  const { request, errors } = await serving({ "/": handler }, options);
  const response = await request("/", init);
  return { status: response.status, cookies: response.headers.getSetCookie(), text: await response.text(), errors };
}

test("by default a cookie is for the whole site, hidden from scripts, and Secure on HTTPS", async () => {
  expect((await sentBy((ctx) => ctx.cookies.set("a", "1"))).cookies).toEqual([`a=1; ${DEFAULTS}`]);
});

test("each default gives way to an option", async () => {
  const { cookies } = await sentBy((ctx) => {
    ctx.cookies.set("a", "1", { path: "/x", httpOnly: false, sameSite: "strict", secure: false, maxAge: 60 });
    ctx.cookies.set("b", "2", { domain: "example.com", sameSite: "none", secure: true, partitioned: true });
  });
  expect(cookies).toEqual([
    "a=1; Max-Age=60; Path=/x; SameSite=Strict",
    "b=2; Domain=example.com; Path=/; HttpOnly; Secure; Partitioned; SameSite=None",
  ]);
});

test.each([
  ["loopback", "https", true],
  ["loopback", "HTTPS", true],
  ["loopback", "https, http", false],
  ["loopback", "http, https", true],
  ["10.0.0.0/8", "https", Boolean(SECURE)],
  ["off", "https", Boolean(SECURE)],
  ["loopback", "wss", true],
  ["loopback", "http, WSS", true],
  ["loopback", "wss, ws", false],
  ["10.0.0.0/8", "wss", Boolean(SECURE)],
])("trusting %s, X-Forwarded-Proto: %s makes Secure %s", async (trustProxy, protocol, secure) => {
  const init = { headers: { "X-Forwarded-Proto": protocol } };
  const { cookies } = await sentBy((ctx) => ctx.cookies.set("a", "1"), init, { trustProxy });
  expect(cookies[0].includes("; Secure")).toBe(secure);
});

test("any text comes back as it was set, and cannot add an attribute or a header", async () => {
  const value = 'é; Domain=example.com\r\nX-Evil: "100%"';
  const { cookies } = await sentBy((ctx) => ctx.cookies.set("a", value));
  expect(cookies).toEqual([`a=${encodeURIComponent(value)}; ${DEFAULTS}`]);
  const init = { headers: { cookie: cookies[0].split(";")[0] } };
  expect(JSON.parse((await sentBy((ctx) => ctx.json(ctx.cookies.get("a")), init)).text)).toBe(value);
});

test("get reads what was sent, however untidy, and what was set or deleted since", async () => {
  const handler = (ctx) => {
    ctx.cookies.set("set", "new");
    ctx.cookies.delete("gone");
    ctx.json(["a", "bad", "set", "gone", "constructor"].map((name) => ctx.cookies.get(name) ?? typeof undefined));
  };
  const { text } = await sentBy(handler, { headers: { cookie: "junk;a=1; a=2; bad=%E0%; set=old; gone=1" } });
  expect(JSON.parse(text)).toEqual(["1", "%E0%", "new", "undefined", "undefined"]);
});

test("delete expires the cookie of that path, whatever lifetime its options give", async () => {
  const { cookies } = await sentBy((ctx) => ctx.cookies.delete("a", { path: "/x", maxAge: 60 }));
  expect(cookies).toEqual([
    `a=; Max-Age=0; Path=/x; Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly;${SECURE} SameSite=Lax`,
  ]);
});

test("a later cookie replaces one of the same name, domain and path, and no other", async () => {
  const { cookies } = await sentBy((ctx) => {
    ctx.cookies.set("a", "1");
    ctx.cookies.set("a", "2", { path: "/" });
    ctx.cookies.set("a", "3", { path: "/x" });
    ctx.cookies.set("a", "4", { domain: "example.com" });
    ctx.cookies.set("b", "5");
  });
  expect(cookies.map((cookie) => cookie.split(";")[0])).toEqual(["a=2", "a=3", "a=4", "b=5"]);
});

test("a cookie may have 4,096 bytes as it is sent", async () => {
  const sized = (value) => sentBy((ctx) => ctx.cookies.set("a", value));
  expect((await sized("x".repeat(4094))).status).toBe(200);
  for (const value of ["x".repeat(4095), "é".repeat(700)]) {
    const { status, cookies, errors } = await sized(value);
    expect([status, cookies, errors()]).toEqual([500, [], expect.stringContaining("DYD_COOKIE_TOO_LARGE")]);
  }
});

test.each([
  ["a redirect", (ctx) => ctx.redirect("/"), 303, 1],
  ["a refusal", (ctx) => ctx.error(403), 403, 1],
  ["a Response", () => new Response("made", { status: 201 }), 201, 1],
  ["a failure", () => Promise.reject(new Error("late")), 500, 0],
  ["a name that is none", (ctx) => ctx.cookies.set("a;b", "1"), 500, 0],
])("after %s (%#), cookies go out unless the page failed", async (_name, leave, ...expected) => {
  const { status, cookies } = await sentBy((ctx) => {
    ctx.cookies.set("a", "1");
    return leave(ctx);
  });
  expect([status, cookies.length]).toEqual(expected);
});

test("a cookie after the response has started is an error", async () => {
  const { text } = await sentBy(async (ctx) => {
    await ctx.flush();
    await (async () => ctx.cookies.set("a", "1"))().catch(({ code }) => ctx.response.write(code));
  });
  expect(text).toBe("DYD_HEAD_SENT");
});

test("a layout can set cookies and redirect after the page has written", async () => {
  const { request } = await serving({
    "/": (ctx, write) => {
      ctx.layout("/leaving");
      write("%s", "x".repeat(100_000));
    },
    "/leaving": (ctx, write) => {
      write("%s", ctx.content);
      ctx.cookies.set("a", "1");
      ctx.cookies.set("b", "x; y");
      ctx.redirect("/docs/");
    },
  });
  const response = await request("/");
  expect([response.status, response.headers.get("location"), await response.text()]).toEqual([303, "/docs/", ""]);
  expect(response.headers.getSetCookie()).toEqual([`a=1; ${DEFAULTS}`, `b=x%3B%20y; ${DEFAULTS}`]);
});
