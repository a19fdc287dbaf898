// Git's files are read directly, since starting git would slow every `serve`, and a build machine may lack it.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const HASH = /^(?:[\da-f]{40}|[\da-f]{64})$/;
/** As many symbolic refs as git follows. */
const MAX_HOPS = 5;

/** The commit that is checked out in the repository around `folder`, if there is one. */
export function commitOf(folder: string): string | null {
  const own = gitFolderOf(folder);
  if (!own) return null;
  // A worktree has its own HEAD, and shares the branches.
  const common = resolve(own, textOf(join(own, "commondir")) ?? ".");
  let value = existsSync(join(common, "reftable")) ? askGit(folder) : textOf(join(own, "HEAD"));
  for (let hops = 0; hops < MAX_HOPS && value?.startsWith("ref:"); hops++) {
    const ref = value.slice("ref:".length).trim();
    value = textOf(join(own, ref)) ?? textOf(join(common, ref)) ?? packedRef(common, ref);
  }
  return value && HASH.test(value) ? value : null;
}

function gitFolderOf(start: string): string | undefined {
  if (!existsSync(start)) return undefined;
  for (let folder = realpathSync(start); ; folder = dirname(folder)) {
    const entry = join(folder, ".git");
    // In a worktree or a submodule, .git is a file that names the folder.
    if (existsSync(entry)) return resolve(folder, /^gitdir: *(.+)/.exec(textOf(entry) ?? "")?.[1] ?? entry);
    if (folder === dirname(folder)) return undefined;
  }
}

function packedRef(gitFolder: string, ref: string): string | undefined {
  const lines = textOf(join(gitFolder, "packed-refs"))?.split(/\r?\n/);
  return lines?.find((line) => line.endsWith(` ${ref}`))?.split(" ")[0];
}

/** For refs in git's binary format. */
function askGit(cwd: string): string | undefined {
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  return spawnSync("git", ["rev-parse", "HEAD"], { cwd, encoding: "utf8", timeout: 2000 }).stdout?.trim();
}

function textOf(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8").trim();
  } catch {
    return undefined;
  }
}
