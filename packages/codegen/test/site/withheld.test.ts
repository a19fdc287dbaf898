import { execFileSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scanSite } from "../../src/index.ts";
import { codes, empty, folder, HEADER, PAGE, reasons, scan, served } from "./folder.ts";

test("each withheld file has its reason, and one notice names the data files", () => {
  const files = {
    ...empty("index.html", "users.json", "backup.zip", ".env", ".git/a.txt", "node_modules/x/a.js", "vite.config.js"),
    ...empty("dyd.db", "dyd.db-wal", "parts_/a.sqlite", "public/a.db", "public/.env", ".well-known/.secret"),
    ...empty(
      "README.md",
      "LICENSE",
      "package.json",
      "tsconfig.json",
      "pnpm-lock.yaml",
      "lib_.ts",
      "out/a.css",
      "a_.svg",
    ),
    site: { mode: 0o755 },
    "dist/server.mjs": HEADER,
    "dist/a.css": "",
    "main.ts": HEADER,
  };
  const site = scan(files, { exclude: ["./out/", ".", "../elsewhere"] });
  expect(served(site)).toEqual(["index.html"]);
  expect(site.main).toBeUndefined();
  expect(site.modules).toEqual(["lib_.ts"]);
  expect(Object.entries(reasons(site)).map((row) => row.join(": "))).toEqual([
    ".env: dotfile",
    ".git: dotfile",
    ".well-known/.secret: dotfile",
    "LICENSE: project file",
    "README.md: project file",
    "a_.svg: private: for includes and imports",
    "backup.zip: data file outside public/",
    "dist: dyd's own output",
    "dyd.db: database",
    "dyd.db-wal: database",
    "lib_.ts: server code",
    "main.ts: dyd's own output",
    "node_modules: npm packages",
    "out: dyd's own output",
    "package.json: project file",
    "parts_/a.sqlite: database",
    "pnpm-lock.yaml: project file",
    "public/.env: dotfile",
    "public/a.db: database",
    "site: dyd's own output",
    "tsconfig.json: project file",
    "users.json: data file outside public/",
    "vite.config.js: tool configuration",
  ]);
  expect(codes(site)).toEqual(["DYD_DATA_FILES_WITHHELD"]);
  expect(site.diagnostics[0].message).toMatch(/^Not served: backup\.zip, users\.json\. .*public\//);
});

test("whatever server code imports is withheld, however far away", () => {
  const files = {
    "index.html": '<? import { a } from "./a.js"; import "./public/shared.js" ?><?= a ?>',
    "a.js": 'export * from "./lib"; export const a = () => import(`./lazy.mjs`);',
    "lib/index.js": 'require("../a.js"); require("../data"); require("./mail.html");',
    "util.ts": 'import "./key.txt"; import type { T } from "./browser.js"; import "./twin.js";',
    "twin.ts": 'export { b } from "./b.js";',
    "found.js": 'import "./deeper.js";',
    "browser.js": 'import "./widget.js"; not even JavaScript',
    "alias.js": { link: "b.js" },
    ...empty("lazy.mjs", "data.json", "lib/mail.html", "key.txt", "b.js", "deeper.js", "widget.js", "public/shared.js"),
  };
  const site = scan(files, { imported: ["found.js", "index.html"] });
  expect(site.diagnostics).toEqual([]);
  expect(served(site)).toEqual(["browser.js", "index.html", "public/shared.js", "widget.js"]);
});

test("links are followed only to what the folder may serve", () => {
  const outside = folder({ "a.txt": "" });
  const site = scan({
    ...empty("v2/a.css", ".env", "dyd.db", ".git/a.txt"),
    latest: { link: "v2" },
    "v2/up": { link: ".." },
    "self.txt": { link: "self.txt" },
    "gone.txt": { link: "missing" },
    "env.txt": { link: ".env" },
    "db.txt": { link: "dyd.db" },
    git: { link: ".git" },
    "public/out": { link: outside },
    "out.txt": { link: join(outside, "a.txt") },
  });
  expect(served(site)).toEqual(["latest/a.css", "v2/a.css"]);
  expect(reasons(site)).toMatchObject({
    "v2/up": "link cycle",
    "self.txt": "link cycle",
    "gone.txt": "broken link",
    "env.txt": "link to .env (dotfile)",
    "db.txt": "database",
    "public/out": "link that leaves the folder",
    "out.txt": "link that leaves the folder",
  });
});

test("folders that all link to each other are not walked for ever", () => {
  const names = [..."abcde"];
  const links = names.flatMap((from) => names.map((to) => [`${from}/${to}`, { link: `../${to}` }]));
  expect(reasons(scan(Object.fromEntries(links)))["a/b/c/d/e"]).toBe("too many nested links");
});

test("a named pipe is never waited for", () => {
  const root = folder({ "a/index.html": PAGE });
  execFileSync("mkfifo", [join(root, "pipe.html"), join(root, "a/server.mjs")]);
  expect(reasons(scanSite(root))).toEqual({ "a/server.mjs": "not a regular file", "pipe.html": "not a regular file" });
});

test("a .ts file that is a video is served, and one that is code is not", () => {
  const packet = Buffer.alloc(188, 0xff).fill(0x47, 0, 1);
  const site = scan({ "clip.ts": Buffer.concat([packet, packet]), "code.ts": "G".repeat(400) });
  expect(served(site)).toEqual(["clip.ts"]);
  expect(site.diagnostics).toEqual([]);
});

test("what cannot be read is reported", () => {
  const root = folder({ "a.html": { mode: 0 }, "a.css": { mode: 0 }, "a.ts": { mode: 0 }, "b.css": "", "c/d.css": "" });
  chmodSync(root, 0o755);
  chmodSync(join(root, "c"), 0);
  // Permissions do not bind root, so the scan runs as nobody. access(2) goes by the real user, who may stay root.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  const site = scanSite(root);
  if (isRoot) process.seteuid(0);
  chmodSync(join(root, "c"), 0o755);
  expect(site.diagnostics).toMatchObject([
    { severity: "notice", code: "DYD_UNREADABLE_FOLDER" },
    ...["a.ts", "a.html", ...(isRoot ? [] : ["a.css"])].map((file) => ({ code: "DYD_UNREADABLE_FILE", file })),
  ]);
});
