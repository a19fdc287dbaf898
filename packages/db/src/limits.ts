/** How long a statement waits for the writer, a lock or a connection. */
export const WAIT_LIMIT_MS = 10_000;
/** How long a transaction may stay open, unless it is given a `timeout`. */
export const TRANSACTION_LIMIT_MS = 30_000;
/** How many statements are kept parsed and prepared. */
const CACHED_STATEMENTS = 500;

/** Adds to a cache of statements, and drops the oldest entry of one that is full. */
export function remember<Value>(cache: Map<string, Value>, text: string, value: Value): Value {
  if (cache.size >= CACHED_STATEMENTS) cache.delete(cache.keys().next().value as string);
  cache.set(text, value);
  return value;
}
