// For generated code. Nothing here is covered by the compatibility promise.
export type { App, Context, Write } from "@dyd/runtime";
export { isThenable, literal, outputOf } from "@dyd/runtime/internal";
export type { StartOptions } from "./host/settings.ts";
export { startSite } from "./host/start-site.ts";
