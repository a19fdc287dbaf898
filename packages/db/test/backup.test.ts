import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { listFiles, makeFolder } from "../../../test-support/folder.ts";
import { launch, script } from "../../../test-support/processes.ts";
import { restoreFile } from "../src/internal.ts";
import { IMPORT, openForTest, withTable } from "./opened.ts";

async function backedUp() {
  const made = await withTable("sqlite");
  await made.db.run`insert into t values (1, hex(zeroblob(20000)))`;
  const backup = join(makeFolder(), "backup.db");
  await made.db.backup(backup);
  await made.db.close();
  return { ...made, backup };
}

test("a backup is consistent while writes go on, and is one file", async () => {
  const { db } = await withTable("sqlite");
  await db.exec("insert into t values (0, hex(zeroblob(4000000)))");
  const folder = makeFolder();
  let done = false;
  const copying = db.backup(join(folder, "b.db")).finally(() => (done = true));
  let written = 0;
  while (!done) await db.exec(`insert into t (n) values (${++written}); insert into t (n) values (${-written})`);
  await copying;
  expect([written > 2, listFiles(folder)]).toEqual([true, ["b.db"]]);
  expect(await openForTest(join(folder, "b.db")).get`select sum(n) as n, max(length(s)) as s from t`).toEqual({
    n: 0,
    s: 8e6,
  });
});

test("a backup replaces neither the database nor another kind of file", async () => {
  const { db, location } = await withTable("sqlite");
  const notes = join(makeFolder({ "notes.txt": "mine" }), "notes.txt");
  for (const target of [location, notes]) await expect(db.backup(target)).rejects.toMatchObject({ code: "DYD_BACKUP" });
  expect(readFileSync(notes, "utf8")).toBe("mine");
});

test("a restore refuses an open database; after a crash it keeps what it replaces, WAL included", async () => {
  const { location, backup } = await backedUp();
  const server = launch(
    ...script(`${IMPORT} await openDatabase(${JSON.stringify(location)}).run("insert into t (n) values (2)");
      console.log("written"); setInterval(() => {}, 1000);`),
  );
  await expect.poll(() => server.stdout).toBe("written\n");
  await expect(restoreFile(backup, location)).rejects.toThrow("Stop the server first");
  await server.stop("SIGKILL");
  expect(listFiles(join(location, ".."))).toContain("test.db-wal");
  const kept = await restoreFile(backup, location);
  expect(await openForTest(location).all`select n from t`).toEqual([{ n: 1 }]);
  expect(await openForTest(kept).all`select n from t`).toEqual([{ n: 1 }, { n: 2 }]);
});

test.each([
  ["is not a SQLite database", () => "text"],
  ["is damaged", (bytes) => bytes.subarray(0, 12_000)],
  ["is damaged", (bytes) => bytes.fill(7, 4096, 8192)],
])("a restore refuses a file that %s", async (reason, spoil) => {
  const { location, backup } = await backedUp();
  writeFileSync(backup, spoil(readFileSync(backup)));
  const before = readFileSync(location);
  await expect(restoreFile(backup, location)).rejects.toMatchObject({
    code: "DYD_RESTORE",
    message: expect.stringContaining(reason),
  });
  expect([readFileSync(location), listFiles(join(location, ".."))]).toEqual([before, ["test.db"]]);
});

test("a restore replaces a damaged database", async () => {
  const { location, backup } = await backedUp();
  copyFileSync(new URL(import.meta.url), location);
  await restoreFile(backup, location);
  expect(await openForTest(location).all`select n from t`).toEqual([{ n: 1 }]);
});
