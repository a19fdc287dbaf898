import { DbError } from "@dyd/db/internal";

/** An error about one key, which it names. */
export function keyError(code: string, key: string, fault: string): DbError {
  const shown = JSON.stringify(key.length > 60 ? `${key.slice(0, 60)}…` : key);
  return new DbError(code, `The key ${shown} ${fault}.`);
}
