import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder, writeFiles } from "../../../test-support/folder.ts";
import { run } from "../../../test-support/processes.ts";
import { ANY_PORT, startServer } from "../../../test-support/servers.ts";
import { bundle } from "./support/bundle.ts";
import { startForTest } from "./support/site.ts";

const cwd = makeFolder({
  "pages.ts": `type Erased = never;
export function fail(): Erased {
\tthrow new Error("broken", { cause: "the reason" });
}
export function setup(app): void {
  if (process.env.AT_START) fail();
  app.bind("/", (_ctx, write) => write("alive"));
  app.bind("/fail", () => fail());
  app.bind("/timer", () => void setTimeout(fail));
  app.bind("/promise", () => void Promise.reject({ forgotten: true }));
  if (!process.env.MIDDLEWARE) return;
  app.use(async (_ctx, next) => await next());
  app.use((ctx, next) => (ctx.url.pathname === "/silent" ? undefined : next()));
}`,
});
const PROGRAM = bundle(
  "stack-traces.mjs",
  `import { readFileSync } from "node:fs";
import { startServer } from "./index.ts";
import { folderHost, launch } from "./internal.ts";
import { setup } from ${JSON.stringify(join(cwd, "pages.ts"))};
const { invocation } = folderHost({}, process.argv[1], 0);
launch({ invocation, sourceMap: () => readFileSync("map.json", "utf8") }, async () => process.env.IDLE ?? startServer({ setup }));`,
);
// As in a build, the map names only the site's own files.
const map = JSON.parse(readFileSync(`${PROGRAM}.map`, "utf8"));
const sources = map.sources.map((source) => (source.endsWith("/pages.ts") ? "pages.ts" : ""));
writeFiles(cwd, { "map.json": JSON.stringify({ ...map, sources }) });

test("a failure at the start shows the author's line, its callers and its cause, and no frame of dyd", async () => {
  const { code, stderr } = await run(process.execPath, [PROGRAM, ...ANY_PORT], { cwd, env: { AT_START: "1" } });
  expect([code, ...stderr.split("\n")]).toEqual([
    1,
    "pages.ts:3:8: Error: broken",
    `  3 | \tthrow new Error("broken", { cause: "the reason" });`,
    "    | \t      ^",
    "    at fail (pages.ts:3:8)",
    "    at setup (pages.ts:6:29)",
    "caused by: 'the reason'",
    "",
  ]);
});

test("a middleware is not blamed for what fails inside its next()", async () => {
  const server = await startForTest(process.execPath, [PROGRAM, ...ANY_PORT], { cwd, env: { MIDDLEWARE: "1" } });
  await server.request("/silent");
  await server.request("/fail");
  await expect.poll(() => server.stderr).toContain("at fail (pages.ts:3:8)");
  expect(server.stderr).toContain("Middleware 2 neither called next() nor answered");
  expect(server.stderr).not.toMatch(/pages\.ts:1[23]:/);
});

test("a failing page, timer or promise is logged, and the server goes on", async () => {
  const server = await startForTest(process.execPath, [PROGRAM, ...ANY_PORT], { cwd });
  for (const [path, line] of [
    ["/fail", "pages.ts:3:8: Error: broken"],
    ["/timer", "uncaught exception: pages.ts:3:8: Error: broken"],
    ["/promise", "unhandled rejection: dyd: { forgotten: true }"],
  ]) {
    await server.request(path);
    await expect.poll(() => server.stderr).toContain(line);
  }
  expect(await server.text("/")).toBe("alive");
});

test("a data command is refused by a site that never starts", async () => {
  expect(await run(process.execPath, [PROGRAM, "migrate"], { cwd, env: { IDLE: "1" } })).toMatchObject({
    code: 1,
    stderr: "dyd: main.ts does not call dydStart, which migrate needs. [DYD_NO_START]\n",
  });
});

test("a source map that cannot be read for a while, as with too many open files, ends nothing", async () => {
  const folder = makeFolder();
  const server = await startServer(process.execPath, [PROGRAM, ...ANY_PORT], { cwd: folder });
  expect((await server.request("/fail")).status).toBe(500);
  await expect.poll(() => server.stderr).toContain("Error: broken");
  writeFiles(folder, { "map.json": readFileSync(join(cwd, "map.json"), "utf8") });
  await server.request("/fail");
  await expect.poll(() => server.stderr).toContain("pages.ts:3:8: Error: broken");
});
