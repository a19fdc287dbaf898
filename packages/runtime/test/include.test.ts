import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { serving } from "./serving.ts";

test("an include sees its own props and the request's locals, by a relative path too", async () => {
  const { text } = await serving({
    "/docs/page": async (ctx, write) => {
      ctx.locals.user = "u";
      await ctx.include("../part", { n: 1 });
      write("|%v", ctx.props);
    },
    "/part": (ctx, write) => write("%d%s", ctx.props.n, ctx.locals.user),
  });
  expect(await text("/docs/page")).toBe("1u|{}");
});

test("the escaping context carries into an include and out of it", async () => {
  const { text } = await serving({
    "/": async (ctx, write) => {
      await ctx.include("/open");
      write("%s</script>", "<a>");
    },
    "/open": (_ctx, write) => write("<script>let a = "),
  });
  expect(new Function(`${/<script>(.*)<\/script>/.exec(await text("/"))[1]}; return a`)()).toBe("<a>");
});

test("includes that are not awaited land in place, and the response waits", async () => {
  const { text } = await serving({
    "/": (ctx, write) => {
      for (const ms of [30, 1]) {
        ctx.include("/slow", { ms });
        write("|");
      }
    },
    "/slow": async (ctx, write) => write("%d", await sleep(ctx.props.ms, ctx.props.ms)),
  });
  expect(await text("/")).toBe("30|1|");
});

test("recursion works, and layouts nest", async () => {
  const { text } = await serving({
    "/": (ctx) => {
      ctx.layout("/inner", { tag: "i" });
      return ctx.include("/count", { n: 3 });
    },
    "/count": (ctx, write) => {
      write("%d", ctx.props.n);
      return ctx.props.n > 1 && ctx.include("count", { n: ctx.props.n - 1 });
    },
    "/inner": (ctx, write) => {
      ctx.layout("/outer");
      write("%s(%s)", ctx.props.tag, ctx.content);
    },
    "/outer": (ctx, write) => write("<main>%s</main>", ctx.content),
  });
  expect(await text("/")).toBe("<main>i(321)</main>");
});

test.each([
  ["DYD_INCLUDE_MISSING", (ctx) => ctx.include("../../etc/passwd")],
  ["DYD_INCLUDE_DEPTH", (ctx) => Promise.all([ctx.include("/"), ctx.include("/")])],
  ["DYD_INCLUDE_POSITION", (ctx, write) => void [ctx.include("/unclosed"), write("after")]],
  ["late failure", (ctx) => void ctx.include("/failing")],
])("%s fails the request", async (logged, handler) => {
  const { request, errors } = await serving({
    "/": handler,
    "/unclosed": (_ctx, write) => sleep(1).then(() => write("<a href='")),
    "/failing": () => sleep(1).then(() => Promise.reject(new Error("late failure"))),
  });
  expect((await request("/")).status).toBe(500);
  expect(errors()).toContain(logged);
});
