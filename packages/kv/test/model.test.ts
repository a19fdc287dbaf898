import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { ENGINES } from "../../../test-support/engines.ts";
import { seeded } from "../../../test-support/random.ts";
import { opened } from "./opened.ts";

/** What each method should do, on a plain Map. */
function model() {
  const map = new Map();
  const pairs = (keep) =>
    [...map.keys()]
      .filter(keep)
      .sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
      .map((key) => ({ key, value: map.get(key) }));
  const folded = (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  const like = (pattern) => {
    const expression = new RegExp(`^${folded(pattern).replaceAll("%", ".*").replaceAll("_", ".")}$`, "u");
    return pairs((key) => expression.test(folded(key)));
  };
  return {
    get: (key) => map.get(key),
    set: (key, value) => void map.set(key, value),
    delete: (key) => map.delete(key),
    batchSet: (batch) => void batch.map(({ key, value }) => map.set(key, value)),
    getLike: like,
    deleteLike: (pattern) => like(pattern).filter(({ key }) => map.delete(key)).length,
    list: ({ prefix, after, limit }) =>
      pairs((key) => key.startsWith(prefix) && Buffer.compare(Buffer.from(key), Buffer.from(after)) > 0).slice(
        0,
        limit,
      ),
    increment(key, by) {
      const old = map.has(key) ? map.get(key) : 0;
      return typeof old === "number" ? map.set(key, old + by).get(key) : "DYD_KV_TYPE";
    },
    compareAndSet: (key, expected, next) => isDeepStrictEqual(map.get(key), expected) && Boolean(map.set(key, next)),
  };
}

describe.each(ENGINES)("%s", (engine) => {
  test.each([1, 2, 3])("agrees with a Map, from seed %d", async (seed) => {
    const { kv } = await opened(engine);
    const expected = model();
    const { below, pick } = seeded(seed);
    const key = () => Array.from({ length: below(3) }, () => pick([..."aA_%éÉ😀"])).join("");
    const value = () => pick([null, true, 1, 2, 0.25, "1", "", 1n, new Date(0), Buffer.from("1"), [1], { a: 1 }]);
    const calls = [
      () => ["get", key()],
      () => ["set", key(), value()],
      () => ["delete", key()],
      () => ["batchSet", Array.from({ length: below(6) }, () => ({ key: key(), value: value() }))],
      () => ["getLike", key()],
      () => ["deleteLike", `${pick([..."aé"])}${key()}`],
      () => ["list", { prefix: key(), after: key(), limit: below(20) }],
      () => ["increment", key(), pick([1, -3, 0.5])],
      (name = key()) => ["compareAndSet", name, pick([expected.get(name), undefined, value()]), value()],
    ];
    for (let step = 0; step < 1000; step++) {
      const [method, ...args] = pick(calls)();
      const result = await kv[method](...args).catch((error) => error.code);
      expect({ method, args, result }).toEqual({ method, args, result: expected[method](...args) });
    }
  });
});
