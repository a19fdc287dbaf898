import { openDatabase } from "@dyd/db";
import { beforeAll, describe, expect, test } from "vitest";
import { ENGINES, newDatabase } from "../../../test-support/engines.ts";
import { makeFolder } from "../../../test-support/folder.ts";
import { rawRequest } from "../../../test-support/raw-http.ts";
import { deploy, TARGETS } from "../../../test-support/servers.ts";

const site = () =>
  makeFolder({
    "books/[id].html": "book <?= ctx.params.id ?>",
    "books/new.html": "new",
    "files/[...path].html": "<?= ctx.params.path ?>",
    "users/[user]/index.html": "<?= ctx.params.user ?>",
    "docs/index.html": "docs",
    "404_.html": "missing <?= ctx.url.pathname ?>",
    "error_.html": "<?= ctx.props.status ?>: <?= ctx.props.message ?>",
    "fail.html": `<? ctx.cookies.set("a", "1"); throw new Error("internal detail") ?>`,
    "teapot.html": `<? ctx.error(418, "<short>") ?>`,
    "admin/guard_.ts": `export default (ctx) => { ctx.locals.trail = ["outer"]; if (!ctx.query.has("key")) ctx.error(401) }`,
    "admin/secret.txt": "TOP SECRET",
    "admin/deep/guard_.ts": `export default (ctx) => { ctx.locals.trail.push("inner"); if (ctx.query.has("false")) return false }`,
    "admin/deep/index.html": "<?= ctx.locals.trail.join() ?>",
    "main.ts": `import { dydStart } from "./dyd.ts";
await dydStart({ setup: (app) => app.bind("/admin/bound", (ctx, write) => write("TOP SECRET")) });`,
    "wrapped.html": `<? ctx.layout("/leaving_.html") ?><?= "x".repeat(100_000) ?>`,
    "leaving_.html": `<?= ctx.content ?><? ctx.cookies.set("a", "1"); ctx.cookies.set("b", "x; y"); ctx.redirect("/docs/") ?>`,
    "go.html": `<? ctx.redirect(ctx.query.get("to")) ?>`,
    "form.html": `<? await ctx.form(); const fields = [...(await ctx.form())];
ctx.json(await Promise.all(fields.map(async ([name, v]) => (typeof v === "string" ? [name, v] : [name, v.name, await v.text()])))) ?>`,
    "json.html": "<? ctx.json(await ctx.request.json()) ?>",
    "hook.html": `<?= Buffer.from(await ctx.request.arrayBuffer()).toString("hex") ?>`,
    "made.html": `dropped<? ctx.cookies.set("a", "1"); return new Response("made", { status: 201, headers: { "x-made": "1" } }) ?>`,
    "session.html": `<? const session = await ctx.session();
for (const [name, value] of ctx.query) name === "do" ? session[value]() : value && session.set(name, value);
if (ctx.query.has("slow")) await new Promise((done) => { globalThis.goOn = done; console.log("waiting") });
if (ctx.query.has("fail")) throw new Error("late") ?><?= session.get("a") ?><?= session.get("b") ?>`,
    "go-on.html": `<? globalThis.goOn() ?>`,
    "events.ts": `export async function Serve_events(ctx, write) {
  ctx.response.headers.set("Content-Type", "text/event-stream");
  ctx.signal.addEventListener("abort", () => console.log("the client left"));
  write("data: %s\\n\\n", "<1>");
  await ctx.flush();
  await new Promise((resolve) => ctx.signal.addEventListener("abort", resolve));
}`,
  });

const post = (body, headers = {}) => ({ method: "POST", body, headers });

describe.each(TARGETS)("%s", (target) => {
  let deployed;
  let server;
  beforeAll(async () => {
    deployed = await deploy(target, site());
    server = await deployed.start();
  });
  const outcome = async (path, init) => {
    const response = await server.request(path, init);
    return [response.status, await response.text()];
  };

  test.each([
    ["/books/%3C7%3E", 200, "book &lt;7&gt;"],
    ["/books/new", 200, "new"],
    ["/files/a/b.txt", 200, "a/b.txt"],
    ["/users/ada/", 200, "ada"],
    ["/nowhere", 404, "missing /nowhere"],
    ["/fail", 500, "500: Internal Server Error"],
    ["/teapot", 418, "418: &lt;short&gt;"],
    ["/admin/deep/?key", 200, "outer,inner"],
    ["/admin/deep/?key&false", 500, "500: Internal Server Error"],
    ["/admin/bound", 401, "401: Unauthorized"],
    ["/made", 201, "made"],
  ])("%s", async (path, ...expected) => expect(await outcome(path)).toEqual(expected));

  test("no spelling skips a guard, and what it lets through is private", async () => {
    const spellings = [
      "/admin/",
      "/%61dmin/",
      "//admin/",
      "/admin//",
      "/docs/../admin/",
      "/admin%2f",
      "/%2561dmin/",
      "/admin\\",
      "http://x/admin/",
    ];
    for (const path of spellings.flatMap((folder) => [`${folder}secret.txt`, `${folder}bound`])) {
      expect(await rawRequest(server.url, `GET ${path}`)).toMatch(/^HTTP\/1.1 40[14] (?![\s\S]*TOP SECRET)/);
    }
    const passed = await server.request("/admin/secret.txt?key");
    expect([await passed.text(), passed.headers.get("cache-control")]).toEqual(["TOP SECRET", "private, no-cache"]);
  });

  test("a layout can set cookies and redirect after the page has written", async () => {
    const response = await server.request("/wrapped");
    expect([response.status, response.headers.get("location"), await response.text()]).toEqual([303, "/docs/", ""]);
    expect(response.headers.getSetCookie()).toEqual(
      ["a=1", "b=x%3B%20y"].map((pair) => `${pair}; Path=/; HttpOnly; SameSite=Lax`),
    );
    expect((await server.request("/fail")).headers.getSetCookie()).toEqual([]);
  });

  test("a Location is one encoded header, and never leaves the site by accident", async () => {
    const location = async (to) => (await server.request(`/go?${new URLSearchParams({ to })}`)).headers.get("location");
    expect(await location("/søk?q=日本")).toBe("/s%C3%B8k?q=%E6%97%A5%E6%9C%AC");
    expect(await location("/a\r\nX-Evil: 1")).toBe("/a%0D%0AX-Evil:%201");
    for (const path of ["//docs", "//users/a", "/users/\\a"])
      expect(await rawRequest(server.url, `GET ${path}`)).not.toMatch(/location: (?:\/\/|.*\\)/i);
  });

  test("forms keep repeated fields and file names, and drop an empty file input", async () => {
    const fields = async (init) => (await server.request("/form", init)).json();
    expect(await fields(post(new URLSearchParams("a=1&a=é+x")))).toEqual([
      ["a", "1"],
      ["a", "é x"],
    ]);
    const part = (disposition, content) =>
      `--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${content}\r\n`;
    const body = [
      part(`name="empty"; filename=""`, ""),
      part(`name="after"`, "é"),
      part(`name="f"; filename="résumé %22.txt"`, "text"),
      "--b--",
    ];
    expect(await fields(post(body.join(""), { "content-type": "multipart/form-data; boundary=b" }))).toEqual([
      ["after", "é"],
      ["f", 'résumé ".txt', "text"],
    ]);
  });

  test.each([
    ["/json", "application/json", "{", 400],
    [
      "/form",
      "multipart/form-data; boundary=b",
      `--b\r\nContent-Disposition: form-data; name="f"; filename="a"\r\n\r\ncut`,
      400,
    ],
    ["/form", "multipart/form-data; boundary=b", "no parts", 400],
    ["/form", "multipart/form-data", "no boundary", 400],
    ["/form", "text/plain", "a=1", 415],
    ["/form", "application/x-www-form-urlencoded", "a=1&".repeat(1001), 413],
  ])("%s refuses a bad %s (%#)", async (path, type, body, status) => {
    expect((await server.request(path, post(body, { "content-type": type }))).status).toBe(status);
  });

  test.each([
    [{}, 200],
    [{ "Sec-Fetch-Site": "same-origin", Origin: "https://example.com", Host: "127.0.0.1:6226" }, 200],
    [{ "Sec-Fetch-Site": "none" }, 200],
    [{ Origin: "http://localhost" }, 200],
    [{ "Sec-Fetch-Site": "same-site" }, 403],
    [{ Origin: "https://example.com" }, 403],
    [{ Origin: "null" }, 403],
  ])("a write with %j gets %d", async (headers, status) => {
    expect(await rawRequest(server.url, "POST /hook", headers)).toMatch(new RegExp(`^HTTP/1.1 ${status}`));
  });

  test("a webhook's raw bytes are readable", async () => {
    expect(await server.text("/hook", post(new Uint8Array([0, 255, 13])))).toBe("00ff0d");
  });

  test("an event arrives before the response ends, and signal tells that the client left", async () => {
    const reader = (await server.request("/events")).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe("data: <1>\n\n");
    await reader.cancel();
    await expect.poll(() => server.stdout).toContain("the client left");
  });

  describe.each(ENGINES)("sessions on %s", (engine) => {
    let sessions;
    let location;
    beforeAll(async () => {
      location = await newDatabase(engine);
      sessions = await deployed.start(["--db", location]);
    });
    const visit = async (query, cookie = "") => {
      const response = await sessions.request(`/session?${query}`, { headers: { cookie } });
      const [header] = response.headers.getSetCookie();
      return {
        text: await response.text(),
        cookie: header?.split(";")[0],
        header,
        cache: response.headers.get("cache-control"),
      };
    };
    const query = (statement) => {
      const db = openDatabase(location);
      return db.all(statement).finally(() => db.close());
    };

    test("a hundred visits that only read make no row and no cookie; a write makes one of each", async () => {
      for (let index = 0; index < 100; index++)
        expect(await visit("")).toEqual({ text: "", cache: "private, no-cache" });
      const { cookie, header } = await visit("a=1");
      expect(header).toMatch(/^dyd_session=[\w-]{43}; Max-Age=2592000; Path=\/; HttpOnly; SameSite=Lax$/);
      expect(await visit("", cookie)).toMatchObject({ text: "1", cookie: undefined });
      const rows = await query("select key, expires from dyd_sessions");
      expect(rows).toEqual([
        { key: expect.not.stringContaining(cookie.slice(12)), expires: expect.closeTo(Date.now() + 30 * 864e5, -6) },
      ]);
    });

    test("the cookie from before regenerate or destroy is dead, and a made-up one is not adopted", async () => {
      const first = (await visit("a=1")).cookie;
      const second = (await visit("do=regenerate&b=2", first)).cookie;
      expect([(await visit("", first)).text, (await visit("", second)).text]).toEqual(["", "12"]);
      expect((await visit("do=destroy", second)).cookie).toBe("dyd_session=");
      expect((await visit("", second)).text).toBe("");
      expect((await visit("a=3", second)).cookie).not.toBe(second);
    });

    test("requests at once keep each other's values, and a failed page saves none", async () => {
      const { cookie } = await visit("start=1");
      await Promise.all([visit("a=1", cookie), visit("b=2", cookie)]);
      await visit("a=9&fail", cookie);
      expect((await visit("", cookie)).text).toBe("12");
    });

    test("a slow request neither revives a session that was regenerated meanwhile, nor drops the new cookie", async () => {
      const { cookie } = await visit("a=1");
      const slow = visit("slow&do=regenerate", cookie);
      await expect.poll(() => sessions.stdout).toContain("waiting");
      await visit("do=regenerate", cookie);
      await sessions.request("/go-on");
      expect([(await slow).cookie, (await visit("", cookie)).text]).toEqual([undefined, ""]);
    });

    test("a visit puts off the expiry of an old session, and an expired one is gone", async () => {
      const { cookie } = await visit("a=1");
      await query(`update dyd_sessions set value = '{"touched":0,"values":{"a":"old"}}'`);
      expect(await visit("", cookie)).toMatchObject({ text: "old", cookie });
      await query("update dyd_sessions set expires = 1");
      expect((await visit("", cookie)).text).toBe("");
    });
  });
});
