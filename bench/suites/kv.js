import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { openDatabase } from "../../packages/db/dist/index.js";
import { openKV } from "../../packages/kv/dist/index.js";
import { WORK } from "../lib/processes.js";
import { interleaved, printTable, ratio, withSpread } from "../lib/rounds.js";
import { Sqlite } from "../lib/sqlite.js";

const KEYS = 10_000;
const VALUE = "v".repeat(100);
const keyOf = (n) => `key:${(n * 7919) % KEYS}`;

/** Thousands of calls a second, from `callers` loops at once. Only a promise is awaited. */
async function rateOf(call, callers) {
  // Timers get their turn, as they would in a server.
  await sleep(10);
  const start = performance.now();
  let count = 0;
  const loop = async () => {
    while (count % 16 !== 0 || performance.now() - start < 1000) {
      const result = call(count++);
      if (result instanceof Promise) await result;
    }
  };
  await Promise.all(Array.from({ length: callers }, loop));
  return count / (performance.now() - start);
}

async function compare(label, calls, callers) {
  const { dyd, driver } = await interleaved(["dyd", "driver"], (name) =>
    rateOf(calls[name], name === "dyd" ? callers : 1),
  );
  return [label, withSpread(dyd), withSpread(driver), ratio(dyd, driver)];
}

export async function run() {
  const rows = [];
  let added = 1e9;
  for (const durability of ["normal", "full"]) {
    const db = openDatabase(join(WORK, `kv-${durability}.db`), { durability });
    const kv = openKV(db);
    const driver = new Sqlite(join(WORK, `driver-${durability}.db`));
    driver.exec(
      `pragma journal_mode = wal; pragma synchronous = ${durability}; create table kv (key text primary key, value)`,
    );
    const upsert = driver.prepare(
      "insert into kv values (?, ?) on conflict (key) do update set value = excluded.value",
    );
    const select = driver.prepare("select value from kv where key = ?");
    const pairs = Array.from({ length: KEYS }, (_, n) => ({ key: keyOf(n), value: VALUE }));
    await db.transaction(() => kv.batchSet(pairs));
    driver.transaction(() => pairs.map(({ key, value }) => upsert.run(key, value)))();

    if (durability === "normal")
      rows.push(await compare("`get`", { dyd: (n) => kv.get(keyOf(n)), driver: (n) => select.get(keyOf(n)).value }, 1));
    // Each value is new, since SQLite skips writing a page that has not changed.
    const newValue = (n) => `${n}${performance.now()}`.padEnd(VALUE.length);
    for (const [label, keyFor] of [
      ["random existing keys", keyOf],
      ["new ascending keys", () => `new:${++added}`],
    ]) {
      const sets = { dyd: (n) => kv.set(keyFor(n), newValue(n)), driver: (n) => upsert.run(keyFor(n), newValue(n)) };
      rows.push(await compare(`\`set\` of ${label}, ${durability} durability`, sets, 32));
    }
    await kv.close();
    await db.close();
    driver.close();
  }
  printTable("The key/value store, in thousands a second", ["", "dyd", "better-sqlite3", "dyd is"], rows);
}
