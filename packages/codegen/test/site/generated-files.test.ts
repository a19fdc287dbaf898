import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { isGenerated, mainModule, siteModule } from "../../src/internal.ts";
import { HEADER, PAGE, scan } from "./folder.ts";

/** Stands in for the runtime: prints the description that it is given, with each function's result in its place. */
const RUNTIME = `export function startSite(site) {
  console.log(JSON.stringify(site, (key, value) => (typeof value === "function" ? value() : value)));
}`;

test("main.ts and dyd.ts run, whatever the names and the SQL hold", () => {
  const odd = 'a "b" `$c` \u2028\n#?%';
  const sql = "select '`$x` \\ \"';\r\n";
  const site = scan({
    "index.html": `<meta name="a">${PAGE}`,
    [`${odd}/index.html`]: PAGE,
    "404_.html": Buffer.from("\uFEFF<p>", "utf16le"),
    "feed.ts": 'export const Serve_feed_1xml = () => "feed";',
    "admin/guard_.ts": 'export default () => "guard";',
    "migrations/1_a.sql": sql,
    "public/a.json": "",
    "node_modules/dyd/internal.js": RUNTIME,
  });
  const put = (name, text) => writeFileSync(join(site.root, name), text);
  for (const { source, compiled } of site.entries) {
    if (compiled) put(`${source}.ts`, `export const ${compiled.exportName} = () => ${JSON.stringify(source)};`);
  }
  put("dyd.ts", siteModule(site, { addr: ":80" }));
  put("main.ts", mainModule());
  const outfile = join(site.root, "out.mjs");
  buildSync({ entryPoints: [join(site.root, "main.ts")], bundle: true, format: "esm", outfile });

  const oddSource = `${odd}/index.html`;
  expect(JSON.parse(execFileSync(process.execPath, [outfile], { encoding: "utf8" }))).toEqual({
    moduleUrl: expect.stringMatching(/^file:.*out\.mjs$/),
    addr: ":80",
    entries: [
      { path: "/404_.html", source: "404_.html", urls: [], charset: "utf-16le", meta: [] },
      { path: `/${oddSource}`, source: oddSource, urls: [`/${odd}/`, `/${oddSource}`], page: oddSource, meta: [] },
      { path: "/a.json", source: "public/a.json", urls: ["/a.json"] },
      { path: "/feed.xml", source: "feed.ts", urls: ["/feed.xml"], handler: "feed" },
      {
        path: "/index.html",
        source: "index.html",
        urls: ["/", "/index.html"],
        page: "index.html",
        meta: [{ name: "a" }],
      },
    ],
    redirects: [`/${odd}`],
    notFound: "/404_.html",
    guards: [{ directory: "/admin/", guard: "guard" }],
    migrations: [{ name: "1_a.sql", sql }],
  });
});

test("only the header on the first line marks a file as generated", () => {
  const generated = [mainModule(), siteModule(scan({ "a.css": "" })), `\uFEFF${HEADER.trim()}\r\n`];
  expect(generated.map(isGenerated)).toEqual([true, true, true]);
  expect(["", `// mine\n${HEADER}`, mainModule().slice(HEADER.length)].map(isGenerated)).toEqual([false, false, false]);
});
