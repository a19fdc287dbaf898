import { createRequire } from "node:module";

/** The very driver that dyd is built with, so that peers differ only in what is around it. */
export const Sqlite = createRequire(new URL("../../packages/db/package.json", import.meta.url))("better-sqlite3");
