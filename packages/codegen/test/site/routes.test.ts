import { expect, test } from "vitest";
import { codes, empty, GUARD, PAGE, scan, urls } from "./folder.ts";

test("the folder-to-URL table", () => {
  const site = scan({
    "index.html": PAGE,
    "about.HTM": PAGE,
    "docs/index.html": "<p>static",
    "docs/feed.ts": "export function Serve_feed_1xml() {}\nexport const Serve_ping = () => {};",
    "books/[id].html": PAGE,
    "books/api.ts": "export function Serve__35b_id_35d__1json() {}",
    "[user]/index.html": PAGE,
    "[...path].html": PAGE,
    "top_.html": PAGE,
    "public/raw.html": "<?php",
    ...empty("cafe\u0301 1.PNG", "x_.svg", "parts_/a.csv", "public/data.json", "public/a_.ts", "a_b.css"),
    ...empty(".well-known/acme-challenge/token_", "Font[wght].woff2", "[id].js", "manifest.json"),
  });
  expect(site.diagnostics).toEqual([]);
  expect(urls(site)).toEqual({
    "/index.html": ["/", "/index.html"],
    "/about.HTM": ["/about", "/about.HTM"],
    "/docs/index.html": ["/docs/", "/docs/index.html"],
    "/docs/feed.xml": ["/docs/feed.xml"],
    "/docs/ping": ["/docs/ping"],
    "/books/[id].html": ["/books/[id]"],
    "/books/[id].json": ["/books/[id].json"],
    "/[user]/index.html": ["/[user]/", "/[user]/index.html"],
    "/[...path].html": ["/[...path]"],
    "/top_.html": [],
    "/x_.svg": [],
    "/parts_/a.csv": [],
    "/raw.html": ["/raw", "/raw.html"],
    "/data.json": ["/data.json"],
    "/a_.ts": ["/a_.ts"],
    "/a_b.css": ["/a_b.css"],
    "/caf\u00e9 1.PNG": ["/caf\u00e9 1.PNG"],
    "/.well-known/acme-challenge/token_": ["/.well-known/acme-challenge/token_"],
    "/Font[wght].woff2": ["/Font[wght].woff2"],
    "/[id].js": ["/[id].js"],
    "/manifest.json": ["/manifest.json"],
  });
  expect(site.redirects).toEqual(["/[user]", "/docs"]);
  expect(site.entries.find(({ path }) => path === "/raw.html")).toMatchObject({
    kind: "file",
    source: "public/raw.html",
  });
});

test.each([
  ["about.html", "about/index.html"],
  ["[id].html", "[user]/index.html"],
])("the URL of %s beats the redirect to %s", (page, index) => {
  expect(scan({ [page]: PAGE, [index]: PAGE })).toMatchObject({ redirects: [], diagnostics: [] });
});

test("brackets in static HTML are literal, with a notice", () => {
  const site = scan({ "[a]/index.html": "<p>", "[b]/index.html": "<p>" });
  expect(site.redirects).toEqual([]);
  expect(codes(site)).toEqual(["DYD_LITERAL_BRACKETS", "DYD_LITERAL_BRACKETS"]);
});

test.each([
  ["a.css", "public/a.css"],
  ["index.html", "index.htm"],
  ["[id].html", "[slug].html"],
  ["[...a].html", "[...b].html"],
  ["[a]/x.html", "[b]/x.html"],
  ["top_.html", "public/top_.html"],
  ["about.html", "handlers.ts"],
])("%s and %s conflict", (first, second) => {
  const site = scan({ [first]: PAGE, [second]: second.endsWith(".ts") ? "export function Serve_about() {}" : PAGE });
  expect(codes(site)).toEqual(["DYD_URL_CONFLICT"]);
  expect(site.diagnostics[0].message.split(" ")).toEqual(expect.arrayContaining([first, second]));
});

test.each(["[].html", "[a b].html", "[id]/[id].html", "[...rest]/index.html", "[a]-[b].html", "[draft] notes.html"])(
  "%s has a bad parameter",
  (name) => expect(codes(scan({ [name]: PAGE }))).toEqual(["DYD_BAD_PARAMETER"]),
);

test("the root's not-found and error pages", () => {
  const both = scan({ "404_.html": PAGE, "404.html": "<p>", "error_.html": PAGE });
  expect(both).toMatchObject({ notFound: "/404_.html", errorPage: "/error_.html", withheld: [] });
  expect(scan({ "404.html": "<p>" }).notFound).toBe("/404.html");
  expect(scan({ "docs/404.html": "<p>" }).notFound).toBeUndefined();
});

test("guards are listed outermost first", () => {
  const site = scan({ "a.html": "", "admin/guard_.ts": GUARD, "[user]/guard_.ts": GUARD, "guard_.ts": GUARD });
  expect(site.diagnostics).toEqual([]);
  expect(site.guards).toEqual([
    { directory: "/", source: "guard_.ts" },
    { directory: "/[user]/", source: "[user]/guard_.ts" },
    { directory: "/admin/", source: "admin/guard_.ts" },
  ]);
});

test.each([
  ["guard_.ts", "export function guard() {}"],
  ["guard_.ts", { link: "missing.ts" }],
  ["guard_.js", GUARD],
  ["Guard_.ts", GUARD],
  ["public/admin/guard_.ts", GUARD],
])("%s holding %j would guard nothing", (name, content) => {
  const site = scan({ "a.css": "", [name]: content });
  expect(site.diagnostics).toMatchObject([{ severity: "error", code: "DYD_BAD_GUARD", file: name }]);
  expect(Object.keys(urls(site))).toEqual(["/a.css"]);
});
