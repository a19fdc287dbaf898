import type { Queries, Row } from "@dyd/db";
import { Table } from "./table.ts";
import { encode } from "./values.ts";

/** If a SQLite table is a store's, makes the same in `to`, and resolves to what turns its rows into that one's. */
export async function adoptStore(
  to: Queries,
  name: string,
  columns: readonly string[],
): Promise<((row: Row) => Row) | undefined> {
  if (name !== "dyd_kv" && columns.join() !== "key,value,kind,expires") return undefined;
  const table = new Table(to, name);
  await table.prepare(to);
  await table.close();
  return ({ key, value, kind = null, expires = null }) => {
    // Without a kind it may have been written by another program, as text with a NUL, say.
    const stored = kind === null ? encode(key, value) : { value, kind };
    return { key, ...table.layout.toColumns(stored), expires };
  };
}
