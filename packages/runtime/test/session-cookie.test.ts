import { expect, test } from "vitest";
import { createApp } from "../src/index.ts";
import { serving } from "./serving.ts";

const ROUTES = {
  "/in": async (ctx) => (await ctx.session()).set("user", "ada"),
  "/who": async (ctx) => ctx.json((await ctx.session()).get("user") ?? null),
  "/out": async (ctx) => (await ctx.session()).destroy(),
};

test("the session is read from, and ended in, the cookie that the option names", async () => {
  const { request, text } = await serving(ROUTES, { sessionCookie: "shop" });
  const [cookie] = (await request("/in")).headers.get("set-cookie").split(";");
  expect(cookie).toMatch(/^shop=[\w-]{43}$/);
  expect(await text("/who", { headers: { cookie: `dyd_session=${"a".repeat(43)}; ${cookie}` } })).toBe('"ada"');
  expect(await text("/who", { headers: { cookie: cookie.replace("shop", "dyd_session") } })).toBe("null");
  const { headers } = await request("/out", { headers: { cookie } });
  expect(headers.getSetCookie()).toEqual([expect.stringMatching(/^shop=; Max-Age=0/)]);
});

test.each(["__Host-id", "__secure-id"])("%s is always Secure, or a browser would ignore it", async (sessionCookie) => {
  const { request } = await serving(ROUTES, { sessionCookie });
  const set = (await request("/in")).headers.get("set-cookie");
  const deleted = (await request("/out", { headers: { cookie: set.split(";")[0] } })).headers.get("set-cookie");
  for (const line of [set, deleted]) expect(line.split("; ")).toEqual(expect.arrayContaining(["Secure", "Path=/"]));
});

test.each(["", "a b", "a=b", "a;b", "é", "a\n", "a".repeat(101), 7])("the name %j is refused", (sessionCookie) => {
  expect(() => createApp({ sessionCookie })).toThrow("--session-cookie cannot be");
});
