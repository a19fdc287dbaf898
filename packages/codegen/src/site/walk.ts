import { type Dirent, existsSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isGenerated } from "../generated-files.ts";
import { isDatabase, looksLikeGuard } from "./file-types.ts";
import { readHead } from "./read.ts";
import { causeOf, compareText, reportError, withhold } from "./report.ts";
import type { ScanOptions, Site, SiteFile } from "./types.ts";

export const OWN_OUTPUT = "dyd's own output";
export const LINK_OUT = "link that leaves the folder";

/**
 * Folders that all link to each other give a factorial number of paths without a cycle, so nested links are limited.
 */
const MAX_NESTED_LINKS = 3;

/** The empty files that record the order of backups. A site may have a folder of that name for its own pages. */
const BACKUP_RECORD = /(?:^|\/)backup-order\/dyd-[^./]+\.\d+\.\w+\.[\da-f]{8}$/;

interface Folder extends SiteFile {
  /** The real paths of the folders that lead here, this one included. */
  ancestors: readonly string[];
  linksFollowed: number;
}

type Target = { realPath: string; type: Dirent | Stats } | { reason: string };

/** Lists the site's regular files in name order, and withholds what is never served or compiled, wherever it lies. */
export function walkSite(site: Site, exclude: readonly string[]): SiteFile[] {
  const excluded = exclude.map((path) => siteRelative(site.root, resolve(site.root, path)));
  const files: SiteFile[] = [];

  function inspect(folder: Folder, child: Dirent, source: string): Target {
    const path = join(folder.realPath, child.name);
    const reason = reasonToSkip(source, excluded);
    if (reason !== undefined) return { reason };
    const target = child.isSymbolicLink() ? followLink(site.root, path, excluded) : { realPath: path, type: child };
    if ("reason" in target) return target;
    if (target.type.isDirectory()) {
      if (folder.ancestors.includes(target.realPath)) return { reason: "link cycle" };
      if (child.isSymbolicLink() && folder.linksFollowed >= MAX_NESTED_LINKS)
        return { reason: "too many nested links" };
      if (holdsStoredFiles(target.realPath)) return { reason: "stored files" };
      return isBuiltServer(join(target.realPath, "server.mjs")) ? { reason: OWN_OUTPUT } : target;
    }
    if (!target.type.isFile()) return { reason: "not a regular file" };
    if (isDatabase(source) || isDatabase(target.realPath)) return { reason: "database" };
    if (BACKUP_RECORD.test(source)) return { reason: OWN_OUTPUT };
    return child.name === "server.mjs" && isBuiltServer(target.realPath) ? { reason: OWN_OUTPUT } : target;
  }

  function visit(folder: Folder): void {
    for (const child of listFolder(site, folder)) {
      const source = folder.source === "" ? child.name : `${folder.source}/${child.name}`;
      const target = inspect(folder, child, source);
      if ("reason" in target) {
        withhold(site, source, target.reason);
        if (looksLikeGuard(source)) reportSkippedGuard(site, source, target.reason);
      } else if (target.type.isDirectory()) {
        const linksFollowed = folder.linksFollowed + (child.isSymbolicLink() ? 1 : 0);
        visit({ source, realPath: target.realPath, ancestors: [...folder.ancestors, target.realPath], linksFollowed });
      } else {
        files.push({ source, realPath: target.realPath });
      }
    }
  }

  visit({ source: "", realPath: site.root, ancestors: [site.root], linksFollowed: 0 });
  return files;
}

function listFolder(site: Site, { source, realPath }: Folder): Dirent[] {
  try {
    return readdirSync(realPath, { withFileTypes: true }).sort((left, right) => compareText(left.name, right.name));
  } catch (error) {
    const message = `The folder ${source || realPath} cannot be read (${causeOf(error)}), so nothing in it is served.`;
    site.diagnostics.push({ severity: source === "" ? "error" : "notice", code: "DYD_UNREADABLE_FOLDER", message });
    if (source !== "") withhold(site, source, "cannot be read");
    return [];
  }
}

function reasonToSkip(source: string, excluded: readonly string[]): string | undefined {
  if (excluded.some((path) => source === path || source.startsWith(`${path}/`))) return OWN_OUTPUT;
  const names = source.replace(/^(public\/)?\.well-known(\/|$)/, "").split("/");
  if (names.includes("node_modules")) return "npm packages";
  return names.some((name) => name.startsWith(".")) ? "dotfile" : undefined;
}

function followLink(root: string, path: string, excluded: readonly string[]): Target {
  try {
    const realPath = realpathSync.native(path);
    const target = siteRelative(root, realPath);
    if (target.split("/")[0] === ".." || isAbsolute(target)) return { reason: LINK_OUT };
    const above = target.split("/").map((_, depth, names) => join(root, ...names.slice(0, depth + 1)));
    const reason = above.some(holdsStoredFiles) ? "stored files" : reasonToSkip(target, excluded);
    return reason === undefined ? { realPath, type: statSync(realPath) } : { reason: `link to ${target} (${reason})` };
  } catch (error) {
    return { reason: (error as NodeJS.ErrnoException).code === "ELOOP" ? "link cycle" : "broken link" };
  }
}

/** A guard that is skipped without an error would leave its folder unprotected. */
function reportSkippedGuard(site: Site, source: string, reason: string): void {
  const message = `${source} cannot guard its folder (${reason}). Make it a regular file, which may re-export a guard.`;
  reportError(site, source, "DYD_BAD_GUARD", message);
}

/**
 * Whether a folder holds uploaded files (`--files`), judged by its default name or by the marker file that `@dyd/files`
 * writes.
 */
export function holdsStoredFiles(folder: string): boolean {
  return basename(folder) === "dyd.files" || existsSync(join(folder, ".dyd-files"));
}

function isBuiltServer(path: string): boolean {
  const head = readHead(path, 256).toString();
  return isGenerated(head.replace(/^#!.*\r?\n/, ""));
}

function siteRelative(root: string, path: string): string {
  return relative(root, path).split(sep).join("/");
}

/**
 * Gives files their unsaved text, and adds those that are not on disk yet, unless `walkSite` would have skipped them.
 */
export function withOverlay(site: Site, files: SiteFile[], overlay: ScanOptions["overlay"]): SiteFile[] {
  if (!overlay?.size) return files;
  const bySource = new Map(files.map((file) => [file.source, file]));
  for (const [source, text] of overlay) {
    const saved = bySource.get(source);
    const isSkipped =
      /(?:^|\/)(?:\.|node_modules\/)/.test(source) ||
      site.withheld.some((withheld) => `${source}/`.startsWith(`${withheld.source}/`));
    if (saved || !isSkipped) bySource.set(source, { source, realPath: join(site.root, source), ...saved, text });
  }
  return [...bySource.values()];
}
