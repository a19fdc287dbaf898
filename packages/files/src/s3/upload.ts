import { createHash } from "node:crypto";
import { FileError } from "../errors.ts";
import { MAX_PARTS, PART_BYTES } from "../limits.ts";
import type { Client } from "./client.ts";
import { digestOf } from "./digest.ts";
import { strongTag } from "./download.ts";
import { S3Error, unexpectedResponse } from "./errors.ts";
import { element, textOf } from "./xml.ts";

const SMALL_BYTES = 64 * 1024;

/** The buffer of the last large upload. Garbage of this size is collected late, so the next takes it if it is still there. */
let spare: WeakRef<ArrayBuffer> | undefined;

function takePartBuffer(): Buffer<ArrayBuffer> {
  const found = spare?.deref();
  spare = undefined;
  return found ? Buffer.from(found) : Buffer.allocUnsafeSlow(PART_BYTES);
}

/** Only after a success, when no request still reads from it. */
function giveBack({ buffer }: Uint8Array): void {
  if (buffer.byteLength === PART_BYTES) spare = new WeakRef(buffer as ArrayBuffer);
}

/** All parts share one buffer, so each must be sent before the next is requested. */
async function* partsOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<{ body: Uint8Array; last: boolean }> {
  let buffer = Buffer.allocUnsafeSlow(SMALL_BYTES);
  let filled = 0;
  for await (const chunk of chunks) {
    if (buffer.length < PART_BYTES && filled + chunk.length > buffer.length) {
      const small = buffer;
      buffer = takePartBuffer();
      small.copy(buffer, 0, 0, filled);
    }
    for (let taken = 0; taken < chunk.length; ) {
      if (filled === PART_BYTES) {
        yield { body: buffer, last: false };
        filled = 0;
      }
      const piece = chunk.subarray(taken, taken + PART_BYTES - filled);
      buffer.set(piece, filled);
      filled += piece.length;
      taken += piece.length;
    }
  }
  yield { body: buffer.subarray(0, filled), last: true };
}

async function begin(client: Client, name: string, headers: Record<string, string>): Promise<string> {
  const { xml } = await client.request({
    method: "POST",
    name,
    query: { uploads: "" },
    headers,
    body: new Uint8Array(),
  });
  const uploadId = textOf(xml, "UploadId");
  if (!uploadId) throw unexpectedResponse(client.settings, "gave no id for an upload");
  return uploadId;
}

/** Whether the object is made of these parts. Its ETag is then the MD5 of their MD5s, with their number. */
async function isJoined(client: Client, name: string, etags: string[]): Promise<boolean> {
  const digests = Buffer.from(etags.join("").replaceAll('"', ""), "hex");
  const found = await client.request({ method: "HEAD", name }).catch(() => undefined);
  return strongTag(found?.headers.etag) === `"${createHash("md5").update(digests).digest("hex")}-${etags.length}"`;
}

async function complete(client: Client, name: string, uploadId: string, etags: string[]): Promise<void> {
  const parts = etags.map(
    (etag, index) => `<Part><PartNumber>${index + 1}</PartNumber>${element("ETag", etag)}</Part>`,
  );
  const body = Buffer.from(`<CompleteMultipartUpload>${parts.join("")}</CompleteMultipartUpload>`);
  const headers = { "content-type": "application/xml" };
  try {
    const { xml } = await client.request({ method: "POST", name, query: { uploadId }, headers, body });
    if (!xml.includes("<CompleteMultipartUpload"))
      throw unexpectedResponse(client.settings, "did not confirm an upload");
  } catch (error) {
    // If an attempt succeeded but its answer was lost, the next one finds no such upload.
    if (!(error instanceof S3Error && error.reason === "NoSuchUpload" && (await isJoined(client, name, etags))))
      throw error;
  }
}

/**
 * Uses one request if the data fits in one part, and otherwise a multipart upload. Either way, the object is visible
 * only once it is complete.
 */
export async function upload(
  client: Client,
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  type: string,
): Promise<void> {
  const headers = { "content-type": type };
  const etags: string[] = [];
  let uploadId: string | undefined;
  async function put(
    body: Uint8Array,
    extra: { headers?: typeof headers; query?: Record<string, string> },
  ): Promise<string> {
    // A bucket with Object Lock demands a checksum, and this is the one that every service knows.
    const checked = { ...extra.headers, "content-md5": (await digestOf("md5", body)).toString("base64") };
    const { etag } = (await client.request({ method: "PUT", name, body, ...extra, headers: checked })).headers;
    if (!etag) throw unexpectedResponse(client.settings, "did not confirm an upload");
    return etag;
  }
  try {
    for await (const { body, last } of partsOf(chunks)) {
      if (last && !uploadId) {
        await put(body, { headers });
        return giveBack(body);
      }
      if (etags.length === MAX_PARTS) {
        throw new FileError(
          "DYD_FILE_TOO_LARGE",
          `A file on S3 has at most ${MAX_PARTS * PART_BYTES} bytes. Split it.`,
        );
      }
      uploadId ??= await begin(client, name, headers);
      etags.push(await put(body, { query: { partNumber: String(etags.length + 1), uploadId } }));
      if (!last) continue;
      giveBack(body);
      await complete(client, name, uploadId, etags);
    }
  } catch (error) {
    // S3 charges for stored parts until their upload is aborted.
    if (uploadId) await client.request({ method: "DELETE", name, query: { uploadId } }).catch(() => {});
    throw error;
  }
}
