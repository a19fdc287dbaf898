import { RequestError } from "../errors.ts";
import type { Exchange } from "../exchange.ts";
import { MAX_FORM_FIELDS, MAX_FORM_FILES } from "../limits.ts";
import { readBody } from "./body.ts";

type Field = [name: string, value: string | File];

/** Parses a URL-encoded or multipart body. A request without a body has an empty form. */
export async function readForm(exchange: Exchange): Promise<FormData> {
  const type = exchange.wire.header("content-type") ?? "";
  const bytes = await readBody(exchange);
  const body = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let fields: Iterable<Field> = [];
  if (/^multipart\/form-data/i.test(type)) fields = await parseMultipart(body, type);
  else if (/^application\/x-www-form-urlencoded/i.test(type)) fields = parseUrlEncoded(body.toString());
  else if (body.length > 0) {
    throw new RequestError(415, "DYD_NOT_A_FORM", "The body is not a form. Read other types through ctx.request.");
  }
  const form = new FormData();
  for (const [name, value] of fields) form.append(name, value);
  return form;
}

function tooMany(): RequestError {
  const message = `A form may have ${MAX_FORM_FIELDS} fields and ${MAX_FORM_FILES} files.`;
  return new RequestError(413, "DYD_FORM_TOO_LARGE", message);
}

function parseUrlEncoded(text: string): Iterable<Field> {
  if (text.split("&", MAX_FORM_FIELDS + 1).length > MAX_FORM_FIELDS) throw tooMany();
  // The constructor would drop a leading "?", which here belongs to the first name.
  return new URLSearchParams(`&${text}`);
}

async function parseMultipart(body: Buffer, type: string): Promise<Field[]> {
  const { Busboy } = await import("@fastify/busboy");
  const parts: (() => Field | undefined)[] = [];
  const limits = { fields: MAX_FORM_FIELDS, files: MAX_FORM_FILES, fieldSize: Number.POSITIVE_INFINITY };
  try {
    await new Promise<void>((resolve, reject) => {
      const parser = new Busboy({ headers: { "content-type": type }, limits });
      parser.on("field", (name, value) => parts.push(() => [unescapeName(name), value]));
      parser.on("file", (name, stream, fileName, _encoding, mediaType) => {
        const chunks: Buffer[] = [];
        stream.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", reject);
        parts.push(() => {
          // A browser sends a nameless, empty part for a file input that was left empty.
          if (!fileName && chunks.every((chunk) => chunk.length === 0)) return undefined;
          return [unescapeName(name), new File(chunks, unescapeName(fileName), { type: mediaType })];
        });
      });
      for (const limit of ["fieldsLimit", "filesLimit"]) parser.on(limit, () => reject(tooMany()));
      parser.on("error", reject).on("finish", resolve).end(body);
    });
  } catch (cause) {
    if (cause instanceof RequestError) throw cause;
    throw new RequestError(400, "DYD_BAD_REQUEST", "The multipart form is malformed.", { cause });
  }
  return parts.map((part) => part()).filter((field) => field !== undefined);
}

/** Browsers percent-encode exactly these three characters in names. */
function unescapeName(name: string | undefined): string {
  return (name ?? "").replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}
