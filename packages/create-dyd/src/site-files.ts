import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Set by the build, from the version of dyd beside it. */
declare const DYD_VERSION: string;

/** These packages compile or fetch a binary as they install, which package managers block unless told. */
const WITH_SCRIPTS = ["better-sqlite3", "esbuild"];

/** The text of each file of a new site, by its path. */
export function siteFiles(template: string, folderName: string, manager: string): Map<string, string> {
  const files = new Map([...templateFiles("common"), ...templateFiles(template)]);
  const manifest = {
    name:
      folderName
        .normalize("NFD")
        .replace(/\p{M}/gu, "")
        .toLowerCase()
        .replace(/[^a-z\d]+/g, "-")
        .replace(/^-|-$/g, "") || "site",
    private: true,
    type: "module",
    scripts: { dev: "dyd dev", start: "dyd serve", check: "dyd check", fmt: "dyd fmt", build: "dyd build" },
    devDependencies: { "@types/node": "^20.19.0", dyd: `^${DYD_VERSION}` },
    allowScripts: Object.fromEntries(WITH_SCRIPTS.map((name) => [name, true])),
    ...(manager === "bun" && { trustedDependencies: WITH_SCRIPTS }),
  };
  files.set("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
  if (manager === "pnpm") files.set("pnpm-workspace.yaml", pnpmSettings());
  return files;
}

function pnpmSettings(): string {
  const allowed = `allowBuilds:\n${WITH_SCRIPTS.map((name) => `  ${name}: true\n`).join("")}`;
  if (Number.parseInt(process.versions.node, 10) >= 22) return allowed;
  return `${allowed}\n# Version 13 needs Node 22. Remove this when you upgrade Node.\noverrides:\n  better-sqlite3: ^12.11.1\n`;
}

function templateFiles(template: string): [string, string][] {
  const folder = fileURLToPath(new URL(`../templates/${template}`, import.meta.url));
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  // npm leaves a file called .gitignore out of a tarball.
  return names.map((name) => [name === "gitignore" ? ".gitignore" : name, readFileSync(join(folder, name), "utf8")]);
}
