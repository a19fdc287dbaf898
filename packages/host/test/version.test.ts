import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { readRelease } from "../src/command-line/index.ts";
import { makeSite } from "./support/site.ts";

const MANIFEST = { "package.json": '\uFEFF{ "name": "shop", "version": "1.2.0" }' };

test("the commit is found from a subfolder, in packed refs, in a worktree and when detached", () => {
  const folder = makeFolder({ "site/index.html": "" });
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  const git = (cwd, ...args) =>
    execFileSync("git", [...identity, ...args], { cwd, stdio: "pipe" })
      .toString()
      .trim();
  const expectHead = (cwd) => expect(readRelease(cwd, null).commit).toBe(git(cwd, "rev-parse", "HEAD"));
  const site = join(folder, "site");
  git(folder, "init");
  expect(readRelease(site, "1.0.0")).toEqual({ name: "site", version: null, commit: null, dyd: "1.0.0" });
  git(folder, "commit", "--allow-empty", "-m", "one");
  expectHead(site);
  git(folder, "pack-refs", "--all");
  expectHead(site);
  const tree = join(makeFolder(), "tree");
  git(folder, "worktree", "add", "-b", "topic/next", tree);
  git(tree, "commit", "--allow-empty", "-m", "two");
  expectHead(tree);
  git(tree, "checkout", "--detach", "HEAD~");
  expectHead(tree);
});

test("a server prints its version once, in the format of its log", async () => {
  const site = makeSite("await startServer()", MANIFEST);
  const line = `shop 1.2.0, Node ${process.versions.node}`;
  expect(await site.run("--version")).toEqual({ code: 0, stdout: `${line}\n`, stderr: "" });
  const server = await site.start(["--workers", "2", "--log", "json"]);
  await server.stop();
  const [, second, ...rest] = server.stdout.trim().split("\n");
  expect([JSON.parse(second), rest]).toMatchObject([{ level: "info", message: line, version: "1.2.0" }, []]);
});
