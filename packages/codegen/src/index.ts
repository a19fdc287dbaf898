export type { Diagnostic } from "./diagnostic.ts";
export { type CompiledPage, type CompilePageOptions, compilePage } from "./page/compile.ts";
export { scanSite } from "./site/scan.ts";
export type { ScanOptions, Site, SiteEntry } from "./site/types.ts";
