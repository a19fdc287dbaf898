import { randomUUID } from "node:crypto";
import { join } from "node:path";
import pg from "pg";
import { afterAll } from "vitest";
import { available } from "./available.ts";
import { makeFolder } from "./folder.ts";
import { binaries, startCluster } from "./postgres.ts";

const GIVEN = process.env.DYD_TEST_POSTGRES;

export const hasPostgres = available("PostgreSQL (install it, or set DYD_TEST_POSTGRES to a URL)", GIVEN ?? binaries);
export const ENGINES = hasPostgres ? ["sqlite", "postgres"] : ["sqlite"];

let server;
const made = [];
afterAll(async () => {
  if (GIVEN) for (const name of made) await administer(`drop database ${name} with (force)`);
});

async function administer(statement) {
  server ??= GIVEN ?? startCluster().then(({ url }) => url);
  const client = new pg.Client(await server);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

/** The location of a new, empty database. PostgreSQL's sorts as English does, which a store must not inherit. */
export async function newDatabase(engine) {
  if (engine === "sqlite") return join(makeFolder(), "test.db");
  const name = `dyd_test_${randomUUID().slice(0, 8)}`;
  await administer(`create database ${name} template template0 locale_provider icu icu_locale 'en-US'`);
  made.push(name);
  return Object.assign(new URL(await server), { pathname: name }).href;
}
