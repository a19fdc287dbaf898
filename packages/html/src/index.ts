export type { Html, Raw } from "./markup.ts";
export { raw } from "./raw.ts";
export { html } from "./template.ts";
