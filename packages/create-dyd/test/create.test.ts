import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { hasBrowser, openBrowser } from "../../../test-support/browser.ts";
import { listFiles, makeFolder, writeFiles } from "../../../test-support/folder.ts";
import { launch, run } from "../../../test-support/processes.ts";
import { dyd, serve } from "../../../test-support/servers.ts";

let bin;
beforeAll(() => {
  const folder = makeFolder();
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  execFileSync("pnpm", ["pack", "--out", join(folder, "packed.tgz")], { cwd });
  execFileSync("tar", ["xzf", "packed.tgz"], { cwd: folder });
  bin = join(folder, "package/bin/create-dyd.js");
});

const create = (cwd, args, env = {}) => run(process.execPath, [bin, ...args], { cwd, env });
const compilesSqlite = Number(process.versions.napi) < 10;
const read = (...path) => readFileSync(join(...path), "utf8");

test.each(["app", "minimal"])("the %s template serves, and passes check and fmt", async (template) => {
  const cwd = makeFolder();
  const { code, stdout } = await create(cwd, ["My Café", "--template", template, "--no-install"]);
  expect([code, stdout.split("Next:\n")[1]]).toEqual([
    0,
    `  cd "My Café"\n  npm install\n  npm run dev\n\nTo put it on a server:\n  npx dyd deploy root@SERVER\n`,
  ]);
  const site = join(cwd, "My Café");
  expect(read(site, ".gitignore")).toMatch(/dist\/\n\.env\n\.env\.production\n\*\.db\n/);
  expect(JSON.parse(read(site, "package.json"))).toMatchObject({
    name: "my-cafe",
    devDependencies: { dyd: `^${(await dyd(["--version"])).stdout.trim()}` },
    allowScripts: { "better-sqlite3": compilesSqlite },
  });
  for (const command of [["check"], ["fmt", "--check"]])
    expect(await dyd(command, { cwd: site })).toMatchObject({ code: 0, stderr: "" });
  expect(await (await serve(site)).text("/")).toContain("Edit <code>index.html</code>");
});

test("it writes the same package.json and tsconfig.json as dyd init", async () => {
  const [created, initialised] = [makeFolder(), makeFolder()];
  await create(created, ["shop", "--no-install"]);
  await dyd(["init", "shop"], { cwd: initialised });
  const parse = (...path) => JSON.parse(read(...path));
  for (const file of ["shop/package.json", "shop/tsconfig.json"])
    expect(parse(created, file)).toEqual(parse(initialised, file));
});

test.runIf(hasBrowser)("the app's form works in a browser", async () => {
  const cwd = makeFolder();
  await create(cwd, [".", "--no-install"]);
  const page = await (await openBrowser()).newPage();
  await page.goto((await serve(cwd)).url);
  await page.getByLabel("Note").fill("<first>");
  await page.getByRole("button").click();
  expect([await page.locator("li").textContent(), await page.locator("b").textContent()]).toEqual(["<first>", "2"]);
});

test("it works in a fresh clone, and overwrites nothing", async () => {
  const cwd = makeFolder({ ".git/HEAD": "", "README.md": "mine", ".gitignore": "mine" });
  expect(await create(cwd, [".", "--no-install"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Kept your .gitignore"),
  });
  writeFiles(cwd, { "index.html": "mine" });
  const before = listFiles(cwd);
  expect(await create(cwd, [".", "--no-install"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("index.html"),
  });
  expect([listFiles(cwd), ...["README.md", ".gitignore", "index.html"].map((file) => read(cwd, file))]).toEqual([
    before,
    "mine",
    "mine",
    "mine",
  ]);
});

test("without a terminal it asks nothing, and a failed install with the starting manager loses nothing", async () => {
  const cwd = makeFolder();
  const { code, stdout, stderr } = await create(cwd, [], { npm_config_user_agent: "pnpm/10.34.0 npm/?", PATH: cwd });
  expect([code, stderr, stdout]).toEqual([
    1,
    expect.stringContaining("pnpm install failed"),
    expect.stringContaining("pnpm run dev"),
  ]);
  expect(read(cwd, "my-site/pnpm-workspace.yaml")).toContain(`better-sqlite3: ${compilesSqlite}`);
});

test.runIf(process.platform === "linux")("on a terminal it asks for the folder and the template", async () => {
  const cwd = makeFolder();
  const command = `env -i PATH=${cwd} ${process.execPath} ${bin}`;
  const terminal = launch("script", ["-qc", command, "/dev/null"], { cwd, stdio: "pipe" });
  for (const [question, reply] of [
    ["Folder", "shop"],
    ["Template", "big"],
    ["no template", "minimal"],
  ]) {
    await expect.poll(() => terminal.stdout).toContain(question);
    terminal.child.stdin.write(`${reply}\r`);
  }
  await terminal.exited;
  expect(listFiles(join(cwd, "shop"))).toEqual([".gitignore", "index.html", "package.json", "tsconfig.json"]);
});

test.each([["--template", "big"], ["--tempate"], ["a", "b"]])("%s is wrong usage", async (...args) => {
  const cwd = makeFolder();
  expect([await create(cwd, args), listFiles(cwd)]).toMatchObject([
    { code: 2, stderr: expect.stringMatching(/^create-dyd: .*\n$/) },
    [],
  ]);
});
