import type { Html, Raw } from "@dyd/html";
import type { Context } from "../context.ts";
import type { FileSource } from "../files/file-source.ts";

/**
 * Writes to the response, with Go's format verbs. The format is trusted markup; the arguments are escaped.
 *
 * @example write("<li>%s costs %.2f", name, price)
 */
export type Write = (format: string | Raw | Html, ...args: unknown[]) => void;

/** Answers a request by writing, by an exit such as `ctx.json(…)`, or by returning a `Response`. */
export type Handler = (ctx: Context, write: Write) => unknown;

/** Runs before every URL under its directory. It passes by returning nothing. */
export type Guard = (ctx: Context) => unknown;

/** A page's URL, and the attributes of each of its `<meta>` elements. */
export interface UrlInfo {
  readonly url: string;
  readonly meta: readonly Readonly<Record<string, string>>[];
}

interface Named {
  /** What `include` calls it, such as `/docs/index.html`. */
  path: string;
  /** Where it comes from, for messages. */
  source: string;
  contentType: string;
}

export interface CodeResource extends Named {
  kind: "page" | "handler";
  run: Handler;
}

export interface FileResource extends Named {
  kind: "file";
  file: FileSource;
  charset: string;
}

/** Something that can be served or included. */
export type Resource = CodeResource | FileResource;
