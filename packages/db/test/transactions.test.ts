import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { ENGINES } from "../../../test-support/engines.ts";
import { run, script } from "../../../test-support/processes.ts";
import { IMPORT, withTable } from "./opened.ts";

const insert = (db, n) => db.run`insert into t (n) values (${n})`;

describe.each(ENGINES)("%s", (engine) => {
  test("one that awaits and throws is undone, unseen, while another caller's write stays", async () => {
    const { db, numbers } = await withTable(engine);
    let finish;
    const failing = db.transaction(async (tx) => {
      await insert(tx, 1);
      await new Promise((resolve) => (finish = resolve));
      throw new Error("changed my mind");
    });
    await expect.poll(() => finish).toBeDefined();
    const other = insert(db, 2);
    expect(await numbers()).not.toContain(1);
    finish();
    await expect(failing).rejects.toThrow("changed my mind");
    await other;
    expect(await numbers()).toEqual([2]);
  });

  test("the database itself joins it, until the callback settles", async () => {
    const { db, numbers } = await withTable(engine);
    let later;
    const failing = db.transaction(async () => {
      await insert(db, 1);
      expect(await numbers()).toEqual([1]);
      later = sleep(20).then(() => insert(db, 2));
      throw new Error("undo");
    });
    await expect(failing).rejects.toThrow("undo");
    await later;
    expect(await numbers()).toEqual([2]);
  });

  test.each(["outermost", "nested"])("when one branch of an %s one fails, the others commit nothing", async (depth) => {
    const { db, numbers } = await withTable(engine);
    let survivor;
    const insertMany = async () => {
      for (let n = 1; n <= 20; n++) await insert(db, n);
    };
    const failing = async () => {
      await expect(
        db.transaction(() => Promise.all([(survivor = insertMany()), db.get`select missing`])),
      ).rejects.toThrow("missing");
      await expect(survivor).rejects.toThrow();
    };
    await (depth === "nested" ? db.transaction(failing) : failing());
    expect(await numbers()).toEqual([]);
  });

  test("nested ones are savepoints, side by side too", async () => {
    const { db, numbers } = await withTable(engine);
    const nested = (n) =>
      db.transaction(async () => {
        await insert(db, n);
        await sleep(2);
        if (n % 2 === 0) await insert(db, n);
      });
    expect(await db.transaction(() => Promise.allSettled([1, 2, 3].map(nested)).then(() => "result"))).toBe("result");
    expect(await numbers()).toEqual([1, 3]);
  });

  test("one that never finishes is rolled back, and frees the writer", async () => {
    const { db, numbers } = await withTable(engine);
    let handle;
    const stuck = db.transaction((tx) => insert((handle = tx), 1).then(() => new Promise(() => {})), { timeout: 200 });
    await expect(stuck).rejects.toMatchObject({ code: "DYD_TRANSACTION_TIMEOUT" });
    await expect(insert(handle, 3)).rejects.toMatchObject({ code: "DYD_TRANSACTION_TIMEOUT" });
    await insert(db, 1);
    expect(await numbers()).toEqual([1]);
  });

  test("its handle is dead once it has committed", async () => {
    const { db } = await withTable(engine);
    await expect(insert(await db.transaction((tx) => tx), 1)).rejects.toMatchObject({ code: "DYD_TRANSACTION_ENDED" });
  });

  test("a connection takes begin, commit and rollback, and closing it rolls back", async () => {
    const { db, numbers } = await withTable(engine);
    const connection = db.connect();
    await connection.begin();
    await insert(connection, 1);
    expect(await numbers()).toEqual([]);
    await connection.run("commit");
    await insert(db, 2);
    await connection.exec("begin; insert into t (n) values (3); rollback; begin; insert into t (n) values (4)");
    await connection.close();
    await insert(db, 5);
    expect(await numbers()).toEqual([1, 2, 5]);
  });

  test("two processes each read and update one counter 200 times", async () => {
    const { db, location, numbers } = await withTable(engine);
    await insert(db, 0);
    const counter = script(`${IMPORT} const db = openDatabase(${JSON.stringify(location)});
      for (let i = 0; i < 200; i++) await db.transaction(async (tx) => {
        const { n } = await tx.get("select n from t");
        await new Promise(setImmediate);
        await tx.run("update t set n = ?", n + 1);
      });`);
    expect(await Promise.all([run(...counter), run(...counter)])).toMatchObject(Array(2).fill({ code: 0, stderr: "" }));
    expect(await numbers()).toEqual([400]);
  });
});
