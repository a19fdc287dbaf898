// Notices that the process is out of file descriptors. Node does not tell: libuv accepts and closes such connections.
import { closeSync, openSync, readFileSync } from "node:fs";
import { codeOf } from "../errors.ts";
import { OPEN_FILES_NOTICE_MS, RESERVED_FILES } from "../limits.ts";

/** The limit is not looked up for descriptors below this. macOS, where that takes a process, allows at least 256. */
const SURELY_ALLOWED = process.platform === "linux" ? 24 : 200;

let limit: number | undefined;
let nextNoticeAt = 0;

function readLimit(): number | undefined {
  if (process.platform === "win32") return Number.POSITIVE_INFINITY;
  try {
    const text =
      process.platform === "linux"
        ? /^Max open files +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1]
        : process.getBuiltinModule("node:child_process").execSync("ulimit -n", { encoding: "latin1" });
    return Number(text) || Number.POSITIVE_INFINITY;
  } catch (error) {
    return isOutOfFilesError(error) ? undefined : Number.POSITIVE_INFINITY;
  }
}

/**
 * Whether a new connection has taken one of the last descriptors, which are kept for the database, files and libraries.
 * The system hands out the lowest free number, so no counting is needed.
 */
export function isReserved(descriptor: number | undefined): boolean {
  if (descriptor === undefined || descriptor < SURELY_ALLOWED) return false;
  // The limit may have been raised since it was read.
  if (limit === undefined || descriptor >= limit - RESERVED_FILES) limit = readLimit() ?? limit;
  return limit === undefined || descriptor >= limit - RESERVED_FILES;
}

export function isOutOfFilesError(error: unknown): boolean {
  return codeOf(error) === "EMFILE" || codeOf((error as Error | undefined)?.cause) === "EMFILE";
}

/** For a failure that may not name its cause, such as SQLite's "unable to open database file". */
export function isOutOfFiles(): boolean {
  try {
    if (process.platform !== "win32") closeSync(openSync("/dev/null", "r"));
    return false;
  } catch (error) {
    return isOutOfFilesError(error);
  }
}

/** Reads the limit while that is still possible, since reading takes a descriptor. */
export function learnOpenFileLimit(): void {
  if (process.platform === "linux") limit ??= readLimit();
}

/** Logs the shortage, unless that was done lately. */
export function reportOutOfFiles(report: (line: string) => void): void {
  if (performance.now() < nextNoticeAt) return;
  nextNoticeAt = performance.now() + OPEN_FILES_NOTICE_MS;
  const which = Number.isFinite(limit) ? `its limit of ${limit}` : "its limit";
  report(
    `Too many open files: the process is at ${which}, so new connections are refused until some close. Raise the limit with ulimit -n, LimitNOFILE= in a systemd unit, or --ulimit nofile= in Docker.`,
  );
}
