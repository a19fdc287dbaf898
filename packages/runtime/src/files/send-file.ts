import parseRange from "range-parser";
import type { Exchange } from "../exchange.ts";
import type { HeaderList } from "../http/wire.ts";
import { chooseEncoding } from "../response/compression.ts";
import { customHeaders } from "../response/head.ts";
import { pipeBody } from "../response/send.ts";
import type { FileContent } from "./file-source.ts";

/** Answers GET or HEAD for a static file, with its conditions, range and encoding. */
export function sendFile(exchange: Exchange, content: FileContent): Promise<void> | undefined {
  const { wire } = exchange;
  const { br, gzip } = content.encoded;
  const varies = exchange.settings.compress && (br ?? gzip) !== undefined;
  const range = requestedRange(exchange, content);
  const encoding = varies && !range ? chooseEncoding(wire.header("accept-encoding"), content.encoded) : undefined;
  const etag = encoding ? `"${content.hash}-${encoding}"` : `"${content.hash}"`;

  const headers: HeaderList = ["ETag", etag, "Accept-Ranges", "bytes", "X-Content-Type-Options", "nosniff"];
  if (varies) headers.push("Vary", "Accept-Encoding");
  customHeaders(exchange, headers, "no-cache");

  const ifMatch = wire.header("if-match");
  if (ifMatch !== undefined && !listsTag(ifMatch, etag)) {
    return void wire.send(412, [...headers, "Content-Length", "0"]);
  }
  if (listsTag(wire.header("if-none-match")?.replaceAll("W/", ""), etag)) return void wire.send(304, headers);
  if (range === "unsatisfiable") {
    return void wire.send(416, [...headers, "Content-Range", `bytes */${content.size}`, "Content-Length", "0"]);
  }

  const body = (encoding && content.encoded[encoding]) || content.body;
  const size = typeof body === "function" ? content.size : body.length;
  const { start, end } = range ?? { start: 0, end: size - 1 };
  const status = range ? 206 : 200;
  headers.push("Content-Type", exchange.contentType, "Content-Length", String(end - start + 1));
  if (encoding) headers.push("Content-Encoding", encoding);
  if (range) headers.push("Content-Range", `bytes ${start}-${end}/${size}`);

  if (wire.method === "HEAD" || size === 0) return void wire.send(status, headers);
  if (typeof body !== "function") return void wire.send(status, headers, range ? body.subarray(start, end + 1) : body);
  wire.start(status, headers);
  return pipeBody(wire, body(start, end));
}

function listsTag(header: string | undefined, etag: string): boolean {
  return header !== undefined && (header === "*" || header.split(",").some((tag) => tag.trim() === etag));
}

/** One range of the plain bytes. Several ranges, or a stale `If-Range`, get the whole file. */
function requestedRange({ wire }: Exchange, content: FileContent): parseRange.Range | "unsatisfiable" | undefined {
  const header = wire.header("range");
  if (header === undefined || wire.method !== "GET" || !/^bytes=[\d\s,]*-[\d\s,-]*$/.test(header)) return undefined;
  const condition = wire.header("if-range");
  if (condition !== undefined && condition !== `"${content.hash}"`) return undefined;
  // A suffix longer than the file means all of it; the parser would refuse it.
  const suffix = Number(/^bytes=-(\d+)$/.exec(header)?.[1]);
  const ranges = parseRange(content.size, suffix > content.size ? "bytes=0-" : header, { combine: true });
  if (ranges === -1) return "unsatisfiable";
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}
