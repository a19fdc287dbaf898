import Negotiator from "negotiator";

export const ENCODINGS = ["br", "gzip"] as const;
export type Encoding = (typeof ENCODINGS)[number];
/** `quick` while a client waits; `thorough` at build time. */
export type Effort = "quick" | "thorough";

/** Below about one packet, compression saves no time. */
export const MIN_COMPRESSED_BYTES = 1024;
/** Brotli's top quality does about a megabyte a second, too slow for bigger files even at build time. */
const MAX_TOP_QUALITY_BYTES = 128 * 1024;
const MAX_REMEMBERED_HEADERS = 64;

const accepted = new Map<string, Encoding[]>();

/** The client's favourite among the encodings on offer, Brotli on a tie. */
export function chooseEncoding(
  header: string | undefined,
  offered?: Partial<Record<Encoding, unknown>>,
): Encoding | undefined {
  if (header === undefined) return undefined;
  let preferences = accepted.get(header);
  if (!preferences) {
    const negotiator = new Negotiator({ headers: { "accept-encoding": header } });
    const options = { preferred: [...ENCODINGS] };
    preferences = Reflect.apply(negotiator.encodings, negotiator, [ENCODINGS, options]) as Encoding[];
    if (accepted.size >= MAX_REMEMBERED_HEADERS) accepted.clear();
    accepted.set(header, preferences);
  }
  return offered ? preferences.find((encoding) => offered[encoding]) : preferences[0];
}

/** Compresses on the thread pool, so other requests go on. */
export async function compress(body: string | Uint8Array, encoding: Encoding, effort: Effort): Promise<Uint8Array> {
  const { brotliCompress, constants, gzip } = await import("node:zlib");
  const thoroughQuality = body.length <= MAX_TOP_QUALITY_BYTES ? 10 : 7;
  const params = {
    [constants.BROTLI_PARAM_QUALITY]: effort === "quick" ? 4 : thoroughQuality,
    [constants.BROTLI_PARAM_SIZE_HINT]: body.length,
  };
  return new Promise((resolve, reject) => {
    const done = (error: Error | null, result: Uint8Array): void => (error ? reject(error) : resolve(result));
    if (encoding === "br") brotliCompress(body, { params }, done);
    else gzip(body, { level: effort === "quick" ? 5 : 9 }, done);
  });
}
