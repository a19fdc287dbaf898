import { spawnSync } from "node:child_process";
import { lstatSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { type Choices, choose, HELP, UsageError } from "./choices.ts";
import { siteFiles } from "./site-files.ts";

/** Resolves to the exit code. */
export async function main(argv: string[]): Promise<number> {
  try {
    const choices = await choose(argv);
    if (choices) return create(choices);
    console.log(HELP);
    return 0;
  } catch (error) {
    console.error(`create-dyd: ${(error as Error).message}`);
    return error instanceof UsageError ? 2 : 1;
  }
}

function create({ folder, template, install }: Choices): number {
  const root = resolve(folder);
  const manager = /^(?:pnpm|yarn|bun)(?=\/)/.exec(process.env.npm_config_user_agent ?? "")?.[0] ?? "npm";
  const files = siteFiles(template, basename(root), manager);
  const taken = [...files.keys()].filter((file) => lstatSync(join(root, file), { throwIfNoEntry: false }));
  // A fresh clone often has a .gitignore. Any other file of the same name means that a project is here already.
  const clashes = taken.filter((file) => file !== ".gitignore");
  if (clashes.length > 0)
    throw new Error(`${root} already has ${clashes.join(", ")}. Nothing was written; choose another folder.`);
  for (const [file, text] of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    if (taken.includes(file)) console.log(`Kept your ${file}. Make sure that it has these lines:\n${text}`);
    else writeFileSync(join(root, file), text, { flag: "wx" });
  }
  console.log(`Wrote the ${template} template to ${root}`);

  // On Windows a package manager is a batch file, which only a shell runs. Its name comes from the list above.
  const installed =
    install && spawnSync(`${manager} install`, { cwd: root, stdio: "inherit", shell: true }).status === 0;
  if (install && !installed)
    console.error(`create-dyd: ${manager} install failed. The site is written; run it again there.`);
  const path = relative(".", root);
  const steps = [
    path && `cd ${/^[\w./\\-]+$/.test(path) ? path : `"${path}"`}`,
    !installed && `${manager} install`,
    `${manager} run dev`,
  ];
  const runner = { npm: "npx", bun: "bunx" }[manager] ?? manager;
  const lines = steps.filter(Boolean).map((step) => `  ${step}`);
  console.log(`\nNext:\n${lines.join("\n")}\n\nTo put it on a server:\n  ${runner} dyd deploy root@SERVER`);
  return install && !installed ? 1 : 0;
}
