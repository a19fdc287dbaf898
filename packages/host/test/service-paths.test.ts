import { existsSync, statSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { run } from "../../../test-support/processes.ts";
import { HAND_OVER_VARIABLE } from "../src/service/commands/installed.ts";
import { anchorPaths, belongsTo } from "../src/service/commands/places.ts";
import { bundle } from "./support/bundle.ts";
import { makeSite } from "./support/site.ts";

const FINISH = bundle(
  "finish-as-root.mjs",
  `import { readFileSync } from "node:fs";
  import { finishAsRoot } from "./service/commands/as-root.ts";
  const [invocation, handed, dataFolder] = process.argv.slice(2);
  await finishAsRoot(JSON.parse(invocation), JSON.parse(readFileSync(handed, "utf8")), dataFolder);`,
);

/** Lets a site hand over its settings, and returns a way to finish a command with them. */
async function handedOver(env = {}) {
  const { home } = makeSite(`await startServer({ migrations: [{ name: "1.sql", sql: "create table notes (text)" }] })`);
  const handed = join(makeFolder(), "handed.json");
  const args = ["-c", `"$0" server.mjs migrate 3> "$1"`, process.execPath, handed];
  await run("/bin/sh", args, { cwd: home, env: { ...env, [HAND_OVER_VARIABLE]: "1" } });
  const migrate = (flags, ...dataFolder) =>
    run(process.execPath, [FINISH, JSON.stringify({ command: "migrate", operands: [], flags }), handed, ...dataFolder]);
  return { home, migrate };
}

test("typed paths are made absolute, and URLs are left alone", () => {
  const flags = { db: "postgres://localhost/site", files: "uploads", "backup-to": "S3://bucket/site" };
  const { invocation, paths } = anchorPaths({ command: "backup", operands: ["copies/"], flags });
  expect(invocation).toMatchObject({
    operands: [`${resolve("copies")}/`],
    flags: { ...flags, files: resolve("uploads") },
  });
  expect(paths).toEqual([`${resolve("copies")}/`, resolve("uploads")]);
  expect(anchorPaths({ command: "sql", operands: ["select 1"], flags: {} }).paths).toEqual([]);
});

test("a path belongs to the data folder only if it still leads there once links are followed", () => {
  const root = makeFolder({ "site/dyd.db": "", "site-2/dyd.db": "" });
  symlinkSync(join(root, "site-2"), join(root, "site/out"));
  const paths = ["site/dyd.db", "site/new/copy.db", "site-2/dyd.db", "site/out/copy.db", "site/../copy.db"];
  expect(paths.filter((path) => belongsTo(join(root, "site"), `${root}/${path}`))).toEqual(paths.slice(0, 2));
});

test("a command is finished with the migrations that the site handed over, on its database or a typed one", async () => {
  const { home, migrate } = await handedOver();
  const other = join(makeFolder(), "other.db");
  expect((await migrate({ db: other })).stdout).toContain("1.sql");
  expect([other, join(home, "dyd.db")].filter(existsSync)).toEqual([other]);
  expect((await migrate({}, home)).stdout).toContain("1.sql");
  expect(statSync(join(home, "dyd.db")).mode & 0o077).toBe(0);
});

test("a site's setting that leads out of its data folder is refused unless it is typed too", async () => {
  const db = join(makeFolder(), "other.db");
  const { home, migrate } = await handedOver({ DYD_DB: db });
  expect((await migrate({}, home)).stderr).toContain(`leads out of ${home}`);
  expect(existsSync(db)).toBe(false);
  await migrate({ db }, home);
  expect(existsSync(db)).toBe(true);
});
