import type { SourceMap, SourceMapping } from "node:module";
import { inspect } from "node:util";
import { codeOf } from "@dyd/runtime/internal";
import { type Diagnostic, diagnosticText } from "../command-line/diagnostic-text.ts";

interface SourceLocation {
  file: string;
  line: number;
  column: number;
  awaited: boolean;
}

/** Enough frames to get from deep inside a library to the site's code that called it. */
const DEEP_STACK = 200;

/** For each error whose stack has been read, the innermost place in the site's own code. */
const origins = new WeakMap<object, SourceLocation>();
let parsedMap: (() => SourceMap | undefined) | undefined;
let bundleName: string | undefined;

/** Makes every stack trace name the author's files. The source map is parsed only when a stack is first read. */
export function mapStackTraces(readSourceMap: () => string): void {
  let map: SourceMap | undefined;
  const parsed = (): SourceMap | undefined => {
    try {
      return (map ??= new (process.getBuiltinModule("node:module").SourceMap)(JSON.parse(readSourceMap())));
    } catch {
      // With too many open files, say. A throw here would end the process, so this stack stays as it is.
      return undefined;
    }
  };
  parsedMap = parsed;

  // This function is part of the bundle, so its own frame tells the bundle's name.
  Error.prepareStackTrace = (_error, callSites) => callSites[0]?.getFileName();
  bundleName = new Error().stack;
  Error.stackTraceLimit = 30;
  Error.prepareStackTrace = (error, allCallSites) => {
    const callSites = withoutOuterMiddleware(allCallSites);
    const locations = callSites.map((site) =>
      site.getFileName() === bundleName ? locationOf(site, parsed()) : undefined,
    );
    const origin = locations.find((location) => location && !location.file.includes("node_modules/"));
    if (origin) origins.set(error, origin);
    const ownError = origin !== undefined || codeOf(error)?.startsWith("DYD_");
    const lines = callSites.flatMap((site, index) => {
      const location = locations[index];
      if (!location) return ownError ? [] : [String(site)];
      const where = `${location.file}:${location.line}:${location.column}`;
      const name = site.getFunctionName()?.replace(/^(Serve_.*_1html?)\d+$/, "$1");
      return [`${location.awaited ? "async " : ""}${name && !name.includes(".") ? `${name} (${where})` : where}`];
    });
    return [headline(error), ...lines].join("\n    at ");
  };
}

/** The places of the running code, innermost first: those in the site's own files, and all that are known. */
export function currentFrames(): { own: string[]; all: string[] } {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: (_: Error, sites: unknown) => sites, stackTraceLimit: DEEP_STACK });
  const callSites: unknown = new Error().stack;
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  // V8 does not call prepareStackTrace from inside itself.
  if (!Array.isArray(callSites)) return { own: [], all: [] };
  const hostName = (callSites[0] as NodeJS.CallSite | undefined)?.getFileName();
  const all = withoutOuterMiddleware(callSites).flatMap((site) => {
    const file = site.getFileName();
    const location = parsedMap && file === bundleName ? locationOf(site, parsedMap()) : undefined;
    if (location) return [`${location.file}:${location.line}:${location.column}`];
    // With a source map, a name that is no path is one of the libraries that a build carries.
    const isKnown = file && file !== hostName && !file.startsWith("node:") && (!parsedMap || /[\\/]/.test(file));
    return isKnown ? [`${file}:${site.getLineNumber()}:${site.getColumnNumber()}`] : [];
  });
  return { own: all.filter((frame) => !/node_modules[\\/]/.test(frame)), all };
}

/** A middleware that only called `next` would otherwise be named as the place of each error that dyd raises inside it. */
function withoutOuterMiddleware(callSites: NodeJS.CallSite[]): NodeJS.CallSite[] {
  const end = callSites.findIndex((site) => site.getFunctionName() === "runMiddlewareFrom");
  return end < 0 ? callSites : callSites.slice(0, end);
}

function headline(error: Error): string {
  return Error.prototype.toString.call(error);
}

function locationOf(site: NodeJS.CallSite, map: SourceMap | undefined): SourceLocation | undefined {
  if (!map) return undefined;
  const line = (site.getLineNumber() ?? 0) - 1;
  const entry = map.findEntry(line, (site.getColumnNumber() ?? 0) - 1) as Partial<SourceMapping>;
  if (!entry.originalSource || entry.generatedLine !== line) return undefined;
  const { originalSource: file, originalLine = 0, originalColumn = 0 } = entry;
  return { file, line: originalLine + 1, column: originalColumn + 1, awaited: site.isAsync() };
}

/** A thrown value as a diagnostic at the author's line. `details` holds its stack frames and its cause. */
export interface ErrorReport {
  diagnostic: Diagnostic;
  details: string;
}

export function diagnoseError(error: unknown): ErrorReport {
  if (!(error instanceof Error)) {
    const message = typeof error === "string" ? error : inspect(error);
    return { diagnostic: { severity: "error", code: "", message }, details: "" };
  }
  const code = codeOf(error) ?? "";
  const frames = error.stack?.match(/^ {4}at .*/gm) ?? [];
  const explained = code.startsWith("DYD_");
  const cause = error.cause === undefined || explained ? [] : [`caused by: ${inspect(error.cause)}`];
  const diagnostic: Diagnostic = { severity: "error", code, message: explained ? error.message : headline(error) };
  const origin = origins.get(error);
  const map = origin && parsedMap?.();
  if (origin && map) {
    const { file, line, column } = origin;
    const { sources, sourcesContent } = map.payload;
    const sourceLine = sourcesContent[sources.indexOf(file)]?.split(/\r?\n/)[line - 1];
    Object.assign(diagnostic, { file, line, column, sourceLine });
  }
  return { diagnostic, details: [...frames, ...cause].join("\n") };
}

export function describeError(error: unknown): string {
  if (typeof error === "string") return error;
  const { diagnostic, details } = diagnoseError(error);
  return `${diagnosticText(diagnostic)}\n${details}`.trimEnd();
}

/**
 * Describes an error that stopped the start. A failure such as a port in use is not the fault of the line that awaited
 * `dydStart`, so it gets one line without a source location.
 */
export function describeStartError(error: unknown): string {
  const description = describeError(error);
  if (!codeOf(error)?.startsWith("DYD_") || origins.get(error as Error)?.awaited === false) return description;
  return diagnosticText({ severity: "error", code: codeOf(error) ?? "", message: (error as Error).message });
}
