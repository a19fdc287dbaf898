import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listFiles, makeFolder, writeFiles } from "../../../test-support/folder.ts";
import { run } from "../../../test-support/processes.ts";
import { dyd, serve, startServer } from "../../../test-support/servers.ts";
import { UNLOADABLE_ADDON } from "./unloadable-addon.ts";

test("builds into dist, runs a hand-written main.ts, and embeds neither .env nor its own output", async () => {
  const folder = makeFolder({
    "index.html": "<?= 1 ?>",
    ".env": "SECRET=never-embedded-7f3a",
    "main.ts": `import { dydStart } from "./dyd.ts";
const greeting = await Promise.resolve("book");
await dydStart({ setup(app) { app.bind("/books/[id]", (ctx, write) => write("%s %s", greeting, ctx.params.id)); } });`,
  });
  const { stdout } = await dyd(["build"], { cwd: folder });
  const executable = join(folder, /^built (dist\/\S+) \(\d+ MB\)\n$/.exec(stdout)[1]);
  const built = readFileSync(executable);
  expect(built.includes("never-embedded-7f3a")).toBe(false);
  expect(built.includes(folder)).toBe(false);

  const server = await startServer(executable, ["-addr=127.0.0.1:0"], { cwd: makeFolder(), env: {} });
  expect(await server.text("/books/7")).toBe("book 7");
  expect(await server.stop()).toBe(0);
  expect(await run(executable, ["--help"])).toMatchObject({ code: 0, stdout: expect.stringContaining("--addr") });
  expect(await run(executable, ["--adr"])).toMatchObject({ code: 2, stderr: expect.stringContaining("mean --addr?") });

  const before = listFiles(folder);
  writeFiles(folder, { "index.html": "<?= 1 + ?>" });
  expect((await dyd(["build", folder])).code).toBe(1);
  expect(readFileSync(executable).equals(built)).toBe(true);
  expect(listFiles(folder)).toEqual(before);
});

test.each([
  [
    "a missing package",
    {},
    `index.html:2:11: Cannot find the module "thing". Install it in the site: npm install thing`,
  ],
  [
    "a package that throws as it loads",
    { "node_modules/thing/index.js": `throw new Error("no licence")` },
    /^index\.html: "thing" does not load in the finished build.*"external".*no licence.*DYD_PACKAGE_FAILED/s,
  ],
  [
    "a package that ends the process as it loads",
    { "node_modules/thing/index.js": "process.exit(0)" },
    /"thing" does not load.*DYD_PACKAGE_FAILED/s,
  ],
  [
    "an addon that is for no platform like this one",
    { "node_modules/thing/index.js": `require("./x.node")`, "node_modules/thing/x.node": UNLOADABLE_ADDON },
    /^index\.html: thing has no binary for .*Install it again.*DYD_NO_BINARY/,
  ],
  [
    "an addon outside a package",
    { "index.html": `<? require("./x.node") ?>`, "x.node": "" },
    /x\.node is a native addon\. Put it in a package.*DYD_CANNOT_BUNDLE/,
  ],
  [
    "a subpath that is not exported",
    {
      "index.html": `<? import "thing/inner.js" ?>`,
      "node_modules/thing/package.json": `{ "version": "1.0.0", "exports": { ".": "./inner.js" } }`,
      "node_modules/thing/inner.js": "",
    },
    `The installed thing 1.0.0 does not export "./inner.js" for Node.`,
  ],
  [
    "an external that is no list",
    { "package.json": `{ "dyd": { "external": "thing" } }` },
    /^package\.json: .*a list of package names.*DYD_BAD_CONFIG/,
  ],
  [
    "an external that is not installed",
    { "package.json": `{ "dyd": { "external": ["other"] } }` },
    `"other" is listed as external, and is not installed`,
  ],
])("%s fails the build by name", async (_name, files, message) => {
  const folder = makeFolder({ "index.html": `\n<? import "thing" ?>`, ...files });
  const { code, stderr } = await dyd(["build", folder, "--js"]);
  expect(stderr).toMatch(message);
  expect(code).toBe(1);
});

test("serve warns of what a build would refuse", async () => {
  const folder = makeFolder({ "index.html": `<? const name = ctx.query.get("m")!; await import(name) ?>` });
  expect((await serve(folder)).stderr).toMatch(/index\.html:1:44: notice: The name of this module is computed/);
});

test.each(["index.html", "Dockerfile"])("never writes over the site's %s", async (file) => {
  const folder = makeFolder({ [file]: "<?= 1 ?>" });
  const { code, stderr } = await dyd(["build", "-o", file], { cwd: folder });
  expect([code, readFileSync(join(folder, file), "utf8")]).toEqual([1, "<?= 1 ?>"]);
  expect(stderr).toContain("DYD_BAD_OUTPUT");
});

test("dyd's part of a script is ASCII, since one other character doubles the memory that all of it takes", async () => {
  const folder = makeFolder({ "index.html": "é — 日本" });
  await dyd(["build", "--js", "-o", "out"], { cwd: folder });
  const code = readFileSync(join(folder, "out/server.mjs"), "utf8").replace(/^\s*\/\/.*/gm, "");
  expect(code.match(/^.*\P{ASCII}.*/gmu)).toBeNull();
});

test("--js writes a small folder that runs anywhere, and a rebuild keeps what else is in it", async () => {
  const folder = makeFolder({
    "index.html": `<?= ctx.kv.increment("n") ?>`,
    "fail.html": "\n<? null.x ?>",
    "a b/c.css": "c",
  });
  const output = join(folder, "out");
  for (const visit of ["1", "2"]) {
    expect((await dyd(["build", "--js", "-o", "out"], { cwd: folder })).stdout).toMatch(/^built out \(\d MB\)\n$/);
    const server = await startServer(process.execPath, ["server.mjs", "--addr", "127.0.0.1:0", "--workers", "2"], {
      cwd: output,
    });
    expect([await server.text("/"), await server.text("/a b/c.css"), (await server.request("/fail")).status]).toEqual([
      visit,
      "c",
      500,
    ]);
    await server.stop();
    expect(server.stderr).toContain("fail.html:2:9: TypeError");
  }
  expect((await dyd(["routes", folder])).stdout).not.toContain("/out/");
  expect((await dyd(["build", "--js", "-o", "a b"], { cwd: folder })).stderr).toContain("DYD_BAD_OUTPUT");
});

test("too much static content, or an unknown target, is refused before any work", async () => {
  const folder = makeFolder({ "index.html": "", "film.mp4": "" });
  truncateSync(join(folder, "film.mp4"), 251e6);
  expect(await dyd(["build", folder])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/251 MB.*250 MB.*film\.mp4.*DYD_TOO_LARGE/),
  });
  expect(await dyd(["build", folder, "--target", "linux"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("linux-x64"),
  });
  expect(listFiles(folder)).toEqual(["film.mp4", "index.html"]);
});
