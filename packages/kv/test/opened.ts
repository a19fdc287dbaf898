import { openDatabase } from "@dyd/db";
import { onTestFinished } from "vitest";
import { newDatabase } from "../../../test-support/engines.ts";
import { openKV } from "../src/index.ts";

/** A store in a new database, and that database. */
export async function opened(engine) {
  const location = await newDatabase(engine);
  const db = openDatabase(location);
  const kv = openKV(db);
  onTestFinished(() => kv.close().then(() => db.close()));
  return { db, kv, location, keys: async (options) => (await kv.list(options)).map(({ key }) => key) };
}
