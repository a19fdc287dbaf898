import { type Database, openDatabase } from "@dyd/db";
import { type KV, openKV } from "@dyd/kv";
import type { Settings } from "../settings.ts";

/** An app's database and the two stores in it. None touches the disk before it is used. */
export interface Stores {
  db: Database;
  kv: KV;
  sessions: KV;
}

export function openStores({ db: location, durability }: Settings): Stores {
  const db = openDatabase(location, { durability });
  return { db, kv: openKV(db), sessions: openKV(db, { table: "dyd_sessions" }) };
}

export async function closeStores({ db, kv, sessions }: Stores): Promise<void> {
  await Promise.all([kv.close(), sessions.close()]);
  await db.close();
}
