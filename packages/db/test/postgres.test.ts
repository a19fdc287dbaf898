import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { makeCertificate } from "../../../test-support/certificate.ts";
import { hasPostgres } from "../../../test-support/engines.ts";
import { binaries, freePort, PASSWORD, startCluster } from "../../../test-support/postgres.ts";
import { openDatabase } from "../src/index.ts";
import { openForTest, withTable } from "./opened.ts";

test.each(["pa/ss@host/db", "12/ss@host/db", "pa#ss@host/db", "pa?ss@host/db", "pass"])(
  "a malformed URL (%s) is not quoted",
  (rest) => {
    expect(() => openDatabase(`postgres://user:${rest}`)).toThrow(
      /^The database URL must read postgres:\/\/user:password@host:port\/name, with/,
    );
  },
);

test("an unreachable server is named without the password", async () => {
  const place = `127.0.0.1:${await freePort()}`;
  await expect(
    openForTest(`postgres://user:${PASSWORD}@${place}/shop?password=${PASSWORD}`).get`select 1`,
  ).rejects.toMatchObject({
    code: "DYD_DB_UNAVAILABLE",
    message: `PostgreSQL at ${place}/shop is unavailable: connect ECONNREFUSED ${place}.`,
  });
});

describe.runIf(hasPostgres)("with a server", () => {
  test("times are in UTC, and exact numbers stay exact", async () => {
    const { db } = await withTable("postgres");
    expect(
      await db.get`select ${new Date(0)}::timestamp as at, '2024-01-02'::date as day, 1.10 as price, array[1::int8, null] as ids`,
    ).toEqual({
      at: new Date(0),
      day: "2024-01-02",
      price: "1.10",
      ids: [1, null],
    });
  });

  test("a transaction that swallows a failure does not report a commit", async () => {
    const { db, numbers } = await withTable("postgres");
    const insert = () => db.run`insert into t (n) values (1)`;
    await expect(
      db.transaction(() =>
        insert()
          .then(insert)
          .catch(({ code }) => expect(code).toBe("23505")),
      ),
    ).rejects.toMatchObject({ code: "DYD_TRANSACTION_ENDED" });
    expect(await numbers()).toEqual([]);
  });

  test("concurrent transactions overlap, up to the pool's size; then the wait is limited", async () => {
    const db = openForTest(`${(await withTable("postgres")).location}?pool_size=2`);
    const finishers = [];
    const held = [1, 2].map(() =>
      db.transaction(() => new Promise((resolve) => finishers.push(resolve)), { concurrent: true }),
    );
    await expect.poll(() => finishers).toHaveLength(2);
    await expect(db.get`select 1`).rejects.toMatchObject({ code: "DYD_DB_BUSY" });
    for (const finish of finishers) finish();
    await Promise.all(held);
    expect(await db.get`select 1 as n`).toEqual({ n: 1 });
  });

  test("a newer format is refused, and backup points to pg_dump", async () => {
    const { db, location } = await withTable("postgres");
    await db.exec("create table dyd_format (version integer); insert into dyd_format values (2)");
    await expect(openForTest(location).get`select 1`).rejects.toMatchObject({ code: "DYD_DB_TOO_NEW" });
    await expect(db.backup("a.db")).rejects.toThrow("pg_dump");
  });
});

test.runIf(binaries)("the URL's TLS options are honoured", async () => {
  const { cert, key } = makeCertificate();
  const secure = await startCluster("-c ssl=on", { "server.crt": readFileSync(cert), "server.key": readFileSync(key) });
  const plain = await startCluster();
  const outcome = ({ url }, query) =>
    openForTest(`${url.replace("127.0.0.1", "localhost")}?sslmode=${query}`)
      .get`select ssl from pg_stat_ssl where pid = pg_backend_pid()`.then(
      ({ ssl }) => ssl,
      ({ message }) => message,
    );
  const other = makeCertificate().cert;
  const modes = [
    "disable",
    "prefer",
    "require",
    `verify-full&sslrootcert=${cert}`,
    "verify-full",
    `verify-ca&sslrootcert=${other}`,
  ];
  const refused = expect.stringContaining("certificate");
  expect(await Promise.all(modes.map((mode) => outcome(secure, mode)))).toEqual([
    false,
    true,
    true,
    true,
    refused,
    refused,
  ]);
  expect([await outcome(plain, "prefer"), await outcome(plain, "require")]).toEqual([
    false,
    expect.stringContaining("does not support SSL"),
  ]);
});
