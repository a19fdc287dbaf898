import { posix } from "node:path";
import { isHtml, isMigration, isPublic, isTypeScript, looksLikeGuard } from "./file-types.ts";
import { readHead } from "./read.ts";
import { reportError, withhold } from "./report.ts";
import type { Site, SiteFile } from "./types.ts";

const VIDEO_PACKET_BYTES = 188;
const VIDEO_SYNC_BYTE = 0x47;

export type SortedFiles = Record<"modules" | "html" | "migrations" | "others", SiteFile[]>;

/** Hands each file to the stage that deals with its kind. */
export function sortFiles(site: Site, files: readonly SiteFile[]): SortedFiles {
  const sorted: SortedFiles = { modules: [], html: [], migrations: [], others: [] };
  for (const file of files) {
    const { source } = file;
    if (looksLikeGuard(source) && source !== properGuardName(source)) refuseGuard(site, source);
    else if (isHtml(source)) sorted.html.push(file);
    else if (isMigration(source)) sorted.migrations.push(file);
    else if (isTypeScript(source) && !isPublic(source) && !isVideoSegment(file)) sorted.modules.push(file);
    else sorted.others.push(file);
  }
  return sorted;
}

function properGuardName(source: string): string {
  return posix.join(posix.dirname(source.replace(/^public\//, "")), "guard_.ts");
}

/** Passing over a guard that is misnamed or misplaced would leave its folder open. */
function refuseGuard(site: Site, source: string): void {
  const message = `${source} would guard nothing. Rename it to ${properGuardName(source)}.`;
  reportError(site, source, "DYD_BAD_GUARD", message);
  withhold(site, source, "server code");
}

/** Streamed video (MPEG transport stream) shares the extension `.ts` with TypeScript. */
function isVideoSegment(file: SiteFile): boolean {
  const head = readHead(file.realPath, VIDEO_PACKET_BYTES + 1);
  const isPacketed = head[0] === VIDEO_SYNC_BYTE && head[VIDEO_PACKET_BYTES] === VIDEO_SYNC_BYTE;
  // Text in UTF-8 never holds the byte that pads a packet.
  return file.source.endsWith(".ts") && isPacketed && head.includes(0xff);
}
