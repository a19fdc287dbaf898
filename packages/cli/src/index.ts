export * from "@dyd/runtime";
export type { StartOptions } from "./host/settings.ts";
