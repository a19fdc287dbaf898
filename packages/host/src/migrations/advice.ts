import { resolve } from "node:path";
import { isFilePath } from "@dyd/db/internal";
import { current } from "../host.ts";
import { shellWord } from "../process/shell-word.ts";
import { installedService } from "../service/commands/installed.ts";
import type { Journal } from "./journal.ts";

const MEND = "mend the migration that failed and start again";

/** What follows a failure's message where no copy leads back. `applied` must not be empty. */
export function adviceWithoutCopy(applied: string[], engine: string): string {
  const reason =
    engine === "postgres"
      ? "dyd keeps no copy of a PostgreSQL database. Going back takes a backup of your own, or SQL that undoes the change"
      : "No copy was made beforehand. Going back takes an older backup, or SQL that undoes the change";
  return `${describeApplied(applied)}\nTo go on, ${MEND}. ${reason}.`;
}

/** What follows a failure's message, given the migrations that are still pending. Empty if none was applied. */
export function adviceFor(
  { first, latest }: Pick<Journal, "first" | "latest">,
  pending: string[],
  places: { database: string; files?: string | undefined },
): string {
  const applied = first.pending.filter((file) => !pending.includes(file));
  const appliedLast = latest?.pending.filter((file) => !pending.includes(file)) ?? [];
  if (applied.length + appliedLast.length === 0) return "";
  const all = [...new Set([...applied, ...appliedLast])];
  const lines = first.path
    ? [
        describeApplied(all),
        `To go on, ${MEND}. To go back, stop the site, run this, and start the old version:`,
        restoreCommand(first.path, places),
        `That is the database of ${first.time}. What was written later, as by an old version that was still running, is then only in the replaced database, which restore keeps.`,
      ]
    : [adviceWithoutCopy(all, "sqlite")];
  // The error's code is printed after the last line, which therefore must not be a command.
  if (latest?.path && appliedLast.length > 0)
    lines.push(
      `To undo only ${appliedLast.join(", ")}, run this instead:`,
      restoreCommand(latest.path, places),
      `That keeps what was written until ${latest.time}.`,
    );
  return lines.join("\n");
}

function describeApplied(files: string[]): string {
  return `Applied before it, and still in place: ${files.join(", ")}. The old version may fail on this database.`;
}

function restoreCommand(path: string, { database, files }: Parameters<typeof adviceFor>[2]): string {
  const service = installedService();
  if (service) {
    const restore = `${service} restore ${shellWord(isFilePath(path) ? resolve(path) : path)}`;
    // The commands of a service know its database, but `migrate` may have been given another.
    const flag = process.argv.some((word) => /^--?db\b/.test(word)) ? ` --db ${shellWord(database)}` : "";
    return `  systemctl stop ${service}.socket ${service}.service && ${restore}${flag}`;
  }
  const filesFlag = files ? ["--files", isFilePath(files) ? resolve(files) : files] : [];
  const words = [...program(), "restore", path, "--db", database, ...filesFlag];
  // The folder has the `.env` with a bucket's keys, and is where `dyd` finds the site.
  return `  cd ${shellWord(process.cwd())} && ${words.map(shellWord).join(" ")}`;
}

function program(): string[] {
  if (process.getBuiltinModule("node:sea").isSea()) return [process.execPath];
  const name = current.launch ? current.launch.host.program : "dyd";
  return name ? [name] : [process.execPath, process.argv[1] ?? ""];
}
