import { metaOfPage } from "./meta.ts";

const NAMES_ANOTHER_CHARSET = /charset\s*=[\s"']*(?![\s"']|utf-?8)/i;
const NAMES_UTF8 = /charset\s*=[\s"']*utf-?8/i;

/** The encoding that a byte-order mark announces. */
export function markedCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return undefined;
}

/** The standard name of the first encoding that a `<meta>` element declares and Node can decode. */
export function declaredCharset(bytes: Uint8Array): string | undefined {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString("latin1");
  if (!NAMES_ANOTHER_CHARSET.test(text)) return NAMES_UTF8.test(text) ? "utf-8" : undefined;
  for (const record of metaOfPage(text)) {
    const contentType = record["http-equiv"]?.toLowerCase() === "content-type" ? record.content : undefined;
    const label = record.charset ?? contentType?.match(/charset\s*=[\s"']*([^\s"';]+)/i)?.[1];
    const charset = label === undefined ? undefined : standardName(label);
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says. Browsers reason the same way.
    if (charset !== undefined) return charset.startsWith("utf-16") ? "utf-8" : charset;
  }
  return undefined;
}

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}
