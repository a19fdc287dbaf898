import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isFilePath } from "@dyd/db/internal";
import { DATA_COMMANDS, type DataCommandName } from "../../command-line/data-command-table.ts";
import type { Invocation } from "../../command-line/flags.ts";

const PATH_FLAGS = ["db", "files", "backup-to", "tls-cert", "tls-key"];
const PATH_OPERANDS = ["PLACE", "FROM", "FILE"];

/** Makes the paths that were typed absolute, since the command runs in the data folder, and lists them. */
export function anchorPaths(typed: Invocation): { invocation: Invocation; paths: string[] } {
  const paths: string[] = [];
  const anchor = (place: string): string => {
    if (!isLocal(place)) return place;
    // A slash at the end asks for a folder of backups.
    const path = resolve(place) + (/[^/]\/+$/.test(place) ? "/" : "");
    paths.push(path);
    return path;
  };
  const names = DATA_COMMANDS[typed.command as DataCommandName].operands;
  const operands = typed.operands.map((word, at) => (PATH_OPERANDS.includes(names[at] ?? "") ? anchor(word) : word));
  const flags = { ...typed.flags };
  for (const name of PATH_FLAGS) if (typeof flags[name] === "string") flags[name] = anchor(flags[name]);
  return { invocation: { ...typed, operands, flags }, paths };
}

export function isLocal(place: string): boolean {
  return place !== "" && isFilePath(place) && !/^s3:/i.test(place);
}

/** Whether `path` leads into `folder`, once links are followed. */
export function liesIn(folder: string, path: string): boolean {
  return existsSync(folder) && `${realpathSync(nearestExisting(path))}/`.startsWith(`${realpathSync(folder)}/`);
}

/** Whether the service's user can reach `path`. It may not read a file that root has copied into its folder. */
export function belongsTo(dataFolder: string, path: string): boolean {
  return liesIn(dataFolder, path) && statSync(nearestExisting(path)).uid === statSync(dataFolder).uid;
}

function nearestExisting(path: string): string {
  return existsSync(path) ? path : nearestExisting(dirname(resolve(path)));
}
