export { type Html, html, type Raw, raw } from "@dyd/html";
export { type App, createApp } from "./app.ts";
export type { Context, Locals, Props } from "./context.ts";
export type { CookieOptions, Cookies } from "./request/cookies.ts";
export type { PageResponse } from "./response/page-response.ts";
export type { Guard, Handler, UrlInfo, Write } from "./routing/resource.ts";
export type { AppOptions } from "./settings.ts";
