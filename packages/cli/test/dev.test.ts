import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { hasBrowser, openBrowser } from "../../../test-support/browser.ts";
import { makeFolder, writeFiles } from "../../../test-support/folder.ts";
import { openSocket, rawRequest } from "../../../test-support/raw-http.ts";
import { build, DYD, dyd, serve, startServer } from "../../../test-support/servers.ts";

async function dev(files, args = []) {
  const parent = makeFolder();
  const folder = join(parent, "site");
  writeFiles(folder, files);
  const server = await startServer(process.execPath, [DYD, "dev", folder, ...args], {
    env: { ...process.env, PORT: "0" },
  });
  return Object.assign(server, { folder, save: (changed) => writeFiles(folder, changed) });
}

test("the first request after a save sees it: pages, imports, static files, migrations and .env", async () => {
  const site = await dev({
    "index.html": "<?= word ?>",
    "word.ts": `export { word } from "../shared.ts"`,
    "../shared.ts": `export const word = "a"`,
  });
  expect([site.url, await site.text("/")]).toEqual([expect.stringMatching(/^http:\/\/127\.0\.0\.1:/), "a"]);
  for (const [files, path, expected] of [
    [{ "index.html": "<?= word ?>!" }, "/", "a!"],
    [{ "../shared.ts": `export const word = "b"` }, "/", "b!"],
    [{ "new/deep/a.css": "one" }, "/new/deep/a.css", "one"],
    [{ "new/deep/a.css": "two" }, "/new/deep/a.css", "two"],
    [{ "migrations/1.sql": "", "new/deep/b.html": "<?= process.env.A ?>" }, "/new/deep/b", ""],
    [{ ".env": "A=set" }, "/new/deep/b", "set"],
    [
      {
        "migrations/1.sql": "create table t as select 7 as n",
        "t.html": "<?= (await ctx.db.get`select n from t`).n ?>",
      },
      "/t",
      "7",
    ],
  ]) {
    site.save(files);
    expect([files, await site.text(path)]).toEqual([files, expected]);
  }
  await expect.poll(() => site.stdout).toMatch(/127\.0\.0\.1 GET \/t 200/);
});

test("saving by rename, renaming and removing", async () => {
  const site = await dev({ "index.html": "<?= 0 ?>", "docs/a.html": "<?= 'a' ?>" });
  const at = (file) => join(site.folder, file);
  for (const version of ["1", "2"]) {
    site.save({ ".draft": `<?= ${version} ?>` });
    renameSync(at(".draft"), at("index.html"));
    expect(await site.text("/")).toBe(version);
  }
  renameSync(at("docs"), at("manual"));
  expect([(await site.request("/docs/a")).status, await site.text("/manual/a")]).toEqual([404, "a"]);
  rmSync(at("manual/a.html"));
  expect((await site.request("/manual/a")).status).toBe(404);
});

test("database writes and a page's own log restart nothing", async () => {
  const page = `<? await ctx.kv.increment("n"); fs.appendFileSync("visits.log", "x") ?><?= process.pid ?>`;
  const site = await dev({ "index.html": page });
  const pids = new Set();
  for (let visit = 0; visit < 5; visit++) pids.add(await sleep(30).then(() => site.text("/")));
  expect([...pids]).toEqual([expect.stringMatching(/^\d+$/)]);
});

test("no request fails while it rebuilds", async () => {
  const site = await dev({ "index.html": "<?= 0 ?>" });
  const statuses = new Set();
  let editing = true;
  const clients = [1, 2, 3, 4].map(async () => {
    while (editing) statuses.add((await site.request("/", { method: "POST", body: "x" })).status);
  });
  for (let edit = 1; edit <= 8; edit++) {
    site.save({ ".draft": `<?= ${edit} ?>` });
    renameSync(join(site.folder, ".draft"), join(site.folder, "index.html"));
    expect(await site.text("/")).toBe(String(edit));
  }
  editing = false;
  await Promise.all(clients);
  expect([...statuses]).toEqual([200]);
});

test("it outlives a site that fails to start, hangs as it starts, or exits", async () => {
  const site = await dev({
    "index.html": "<?= a ?>",
    "a.ts": "export const a = JSON.parse('{')",
    "exit.html": "<? process.exit(3) ?>",
  });
  expect(await site.text("/")).toContain("a.ts:1:23");
  site.save({ "a.ts": "export const a = 1; console.log('looping'); for (;;);" });
  await expect.poll(() => site.stdout).toContain("looping");
  site.save({ "a.ts": "export const a = 2" });
  expect(await site.text("/")).toBe("2");
  expect((await site.request("/exit")).status).toBe(502);
  await expect.poll(() => site.text("/")).toBe("2");
});

test.each([
  ["starts slowly", "await new Promise((done) => setTimeout(done, 2500))", "started"],
  ["fails", "throw new Error('no start')", "no start"],
])("a site that writes a log and then %s is started once", async (_name, code, text) => {
  const main = `import fs from "node:fs"; import { dydStart } from "./dyd.ts"; fs.appendFileSync("app.log", "x"); ${code}; await dydStart();`;
  const site = await dev({ "index.html": "started", "main.ts": main });
  expect([await site.text("/"), readFileSync(join(site.folder, "app.log"), "utf8")]).toEqual([
    expect.stringContaining(text),
    "x",
  ]);
});

describe("it answers as serve does", () => {
  const MODIFIED = "Sun, 01 Mar 2026 00:00:00 GMT";
  const files = {
    "index.html": "<?= ctx.request.text() ?>",
    "error_.html": "our error page",
    "asked.html": `<?= escape(ctx.request.headers.get("x-a")) ?> <?= ctx.request.headers.get("from") ?>`,
    "named.html": `<? ctx.response.headers.set("X-A", "é"); ctx.response.headers.set("X-B", "Ã©"); ctx.response.headers.set("Content-Disposition", "inline; filename=é") ?>é`,
    "dated.html": `<? return new Response(Buffer.from("whole"), { headers: { "content-type": "text/html", "last-modified": "${MODIFIED}" } }) ?>`,
  };
  let servers;
  beforeAll(async () => {
    servers = await Promise.all([serve(makeFolder(files)), dev(files)]);
  });
  const upgrade = "Connection: Upgrade\r\nUpgrade: h2c\r\n";
  const named = /^(?=.*x-a: é\r)(?=.*x-b: Ã©\r)(?=.*filename=é\r)/is;

  test.each([
    ["an offer to upgrade", "POST /", `${upgrade}Content-Length: 4\r\n\r\nbody`, / 200 .*body$/s],
    [
      "an offer, in chunks",
      "POST /",
      `${upgrade}Transfer-Encoding: chunked\r\n\r\n4\r\nbody\r\n0\r\n\r\n`,
      / 200 .*body$/s,
    ],
    ["two hosts", "GET /", "Host: other.example\r\n\r\n", / 400 .*our error page$/s],
    ["two hosts and an offer", "GET /", `${upgrade}Host: localhost\r\n\r\n`, / 400 /],
    ["Latin-1 and repeats in a request", "GET /asked", "X-A: é\r\nFrom: a\r\nFrom: b\r\n\r\n", /%E9 a, b$/],
    ["Latin-1 in a response", "GET /named", "\r\n", named],
    ["Latin-1 without a body", "HEAD /named", "\r\n", named],
    ["Latin-1 in a page", "GET /named", "Sec-Fetch-Dest: document\r\n\r\n", named],
    ["a date", "GET /dated", `If-Modified-Since: ${MODIFIED}\r\n\r\n`, / 304 /],
    ["a range", "GET /dated", "Range: bytes=0-1\r\n\r\n", / 206 .*wh$/s],
    ["the whole server", "OPTIONS *", "\r\n", / 400 /],
  ])("%s", async (_name, line, rest, expected) => {
    for (const { url } of servers) {
      const connection = await openSocket(url);
      connection.socket.write(`${line} HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n${rest}`, "latin1");
      await connection.closed;
      expect(connection.received).toMatch(expected);
    }
  });

  test.each([{ "If-Modified-Since": MODIFIED }, { Range: "bytes=0-1", "If-Range": MODIFIED }])(
    "except that a page with the reload script comes whole: %j",
    async (headers) => {
      const received = await rawRequest(servers[1].url, "GET /dated", { "Sec-Fetch-Dest": "document", ...headers });
      expect(received).toMatch(/^HTTP\/1.1 200 .*whole.*<script/s);
      expect(received).not.toMatch(/last-modified|etag|accept-ranges/i);
    },
  );
});

test("a doubtful line of .env is told once, and SIGHUP ends it after the request under way", async () => {
  const waits = `<? console.log("began"); while (!(await import("node:fs")).existsSync("../go")) await new Promise((done) => setTimeout(done, 10)) ?>whole`;
  const site = await dev({ "index.html": "<?= 1 ?>", ".env": "A=1\nJAR=pear#42" });
  site.save({ "index.html": waits });
  const answer = site.text("/");
  await expect.poll(() => site.stdout).toContain("began");
  site.child.kill("SIGHUP");
  await expect.poll(() => site.stderr).toContain("SIGHUP received");
  site.save({ "../go": "" });
  expect([await answer, await site.exited]).toEqual(["whole", 0]);
  expect(site.stderr.match(/\.env:\d/g)).toEqual([".env:2"]);
});

test("a connection that never sends does not hold up the exit", async () => {
  const site = await dev({ "index.html": "<?= 1 ?>" });
  await openSocket(site.url);
  expect([await site.text("/"), await site.stop(), site.stderr]).toEqual(["1", 0, ""]);
});

test("a 404 for a withheld file says why, and only to a local name", async () => {
  const site = await dev({ "index.html": "", "users.json": "[]", "top_.html": "" }, ["--addr", "127.0.0.1:0"]);
  expect(await site.text("/users.json")).toMatch(/users\.json.*not served.*public\//);
  expect(await site.text("/top_.html")).toContain("private");
  expect(await rawRequest(site.url, "GET /users.json", { Host: "rebound.example" })).toMatch(/^HTTP\/1.1 403/);
});

test("settings mean what they do for serve", async () => {
  const site = await dev({ "index.html": "<?= ctx.ip ?> <?= ctx.url.origin ?> <?= (await ctx.form()).get('a') ?>" }, [
    "--body-limit",
    "1kb",
    "--workers",
    "2",
  ]);
  const post = (a) =>
    site.request("/", {
      method: "POST",
      body: new URLSearchParams({ a }),
      headers: { "dyd-dev-peer": "https 6.6.6.6" },
    });
  expect([await (await post("b")).text(), (await post("x".repeat(3e6))).status]).toEqual([
    `127.0.0.1 ${site.url} b`,
    413,
  ]);
  expect((await dyd(["dev", site.folder, "--log", "xml"])).code).toBe(2);
  expect(await dyd(["dev", site.folder, "--addr", new URL(site.url).host])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("in use"),
  });
});

test.each([
  ["SIGINT", "<?= 1 ?>", 0],
  ["SIGTERM", "<? console.log('looping'); for (;;); ?>", 0],
  ["SIGKILL", "<?= 1 ?>", "SIGKILL"],
])("no child outlives %s", async (signal, page, outcome) => {
  const site = await dev({ "index.html": page });
  site.request("/").catch(() => {});
  await expect.poll(() => site.stdout).toMatch(/looping|GET/);
  // The children share the command's output, which closes only when the last of them has ended.
  expect(await site.stop(signal)).toBe(outcome);
});

test("none of it reaches the executable", async () => {
  const executable = readFileSync(await build(makeFolder({ "index.html": "<?= 1 ?>" })));
  expect(["/.dyd/reload", "dyd-dev-peer", "The page failed"].filter((text) => executable.includes(text))).toEqual([]);
});

describe.runIf(hasBrowser)("in a browser", () => {
  test("ten tabs reload, on a page without </body>, and a fetched fragment is untouched", async () => {
    const site = await dev({ "index.html": "<link rel=stylesheet href=a.css><h1><?= 'one' ?></h1>", "a.css": "" });
    const browser = await openBrowser();
    const tabs = [];
    for (let count = 0; count < 10; count++) {
      tabs.push(await browser.newPage());
      await tabs.at(-1).goto(site.url);
    }
    expect(await tabs[0].evaluate("fetch('/', { headers: { accept: 'text/html' } }).then((r) => r.text())")).toMatch(
      /<\/h1>$/,
    );
    site.save({ "index.html": "<link rel=stylesheet href=a.css><h1><?= 'two' ?></h1>" });
    for (const tab of tabs) await tab.getByText("two").waitFor();
    site.save({ "a.css": "h1 { display: none }" });
    await tabs[9].getByText("two").waitFor({ state: "hidden" });
  });

  test("pages reload under any Content-Security-Policy, which still decides about their own scripts", async () => {
    const cases = [
      [["default-src 'NONE'"], []],
      [["default-src 'self' 'unsafe-inline';"], ["inline", "nonce", "file"]],
      [["script-src 'nonce-abc' 'strict-dynamic'; connect-src 'none'"], ["nonce"]],
      [["Script-Src-Elem 'nonce-abc'; script-src *", "default-src 'unsafe-inline'"], ["nonce"]],
    ];
    const site = await dev({
      "word.ts": `export const word = "one"`,
      "a.js": `console.log("file")`,
      "index.html": `<? import { word } from "./word.ts";
        for (const policy of ctx.query.getAll("policy")) ctx.response.headers.append("Content-Security-Policy", policy) ?>
        <script>console.log("inline")</script><script nonce="abc">console.log("nonce")</script><script src="a.js"></script>
        <h1><?= word ?></h1>`,
    });
    const browser = await openBrowser();
    for (const [policies, expected] of cases) {
      const tab = await browser.newPage();
      const ran = [];
      tab.on("console", (message) => message.type() === "log" && ran.push(message.text()));
      const socket = tab.waitForEvent("websocket");
      await tab.goto(`${site.url}/?${new URLSearchParams(policies.map((policy) => ["policy", policy]))}`);
      await socket;
      expect([policies, ran]).toEqual([policies, expected]);
    }
    site.save({ "word.ts": `export const word = "two"` });
    for (const tab of browser.pages()) await tab.getByText("two").waitFor();
  });

  test("errors show the author's line and a caret, and clear once fixed", async () => {
    const site = await dev({ "index.html": "<p>\n<b><?= 1 2 ?>" });
    const tab = await (await openBrowser()).newPage();
    await tab.goto(site.url);
    expect(await tab.locator("section").innerText()).toMatch(
      /^index\.html:2:10: .*\n+ {2}2 \| <b><\?= 1 2 \?>\n {4}\| {10}\^$/,
    );
    site.save({ "index.html": `<? throw new Error("<i>late</i>") ?>` });
    await tab.getByText("index.html:1:10: Error: <i>late</i>").waitFor();
    site.save({ "index.html": "<?= 'fixed' ?>" });
    await tab.getByText("fixed").waitFor();
  });
});
