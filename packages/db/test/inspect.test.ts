import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { openDatabase } from "../src/index.ts";
import { inspectDatabase, postgresName } from "../src/internal.ts";

test("an inspection reads beside a writer or alone, changes nothing and leaves no file", async () => {
  const folder = makeFolder();
  const path = join(folder, "a.db");
  const inspect = async () => {
    const { db, close } = await inspectDatabase(path);
    expect(await db.all`select n from t where n = ${1}`).toEqual([{ n: 1 }]);
    await expect(db.run("delete from t")).rejects.toThrow();
    await expect(db.transaction(() => {})).rejects.toThrow("only being read");
    await close();
  };
  const writer = openDatabase(path);
  await writer.exec("create table t (n integer); insert into t values (1)");
  await inspect();
  await writer.close();
  await inspect();
  await expect(inspectDatabase(join(folder, "b.db"))).rejects.toThrow();
  expect(readdirSync(folder)).toEqual(["a.db"]);
});

test("a PostgreSQL database is named without its secrets", () => {
  expect(postgresName("postgres://ann:pw@db:5/shop?password=pw")).toBe("PostgreSQL at db:5/shop");
});
