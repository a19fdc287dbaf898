export type { KV, KVOptions, Pair } from "./api.ts";
export { openKV } from "./store.ts";
