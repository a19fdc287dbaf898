import { onTestFinished } from "vitest";
import { newDatabase } from "../../../test-support/engines.ts";
import { openDatabase } from "../src/index.ts";

/** For a child process: the built package, as an import statement. */
export const IMPORT = `import { openDatabase, migrate } from "${new URL("../dist/index.js", import.meta.url)}";`;

export function openForTest(location, options = undefined) {
  const db = openDatabase(location, options);
  onTestFinished(() => db.close());
  return db;
}

/** A new database with a table `t`, and a way to see its numbers. */
export async function withTable(engine) {
  const location = await newDatabase(engine);
  const db = openForTest(location);
  await db.exec("create table t (n integer unique, s text)");
  return { db, location, numbers: async () => (await db.all`select n from t order by n`).map(({ n }) => n) };
}
