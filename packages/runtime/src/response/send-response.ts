import type { Exchange } from "../exchange.ts";
import { sendBody } from "./send.ts";
import { openStream } from "./stream.ts";

const MAX_BUFFERED_BYTES = 1024 * 1024;

/** Sends a standard `Response`, along with the cookies and headers that the page had set. */
export async function sendResponse(exchange: Exchange, response: Response): Promise<void> {
  exchange.discardContent("application/octet-stream");
  exchange.status = response.status;
  const headers = new Headers(exchange.headers);
  for (const [name, value] of response.headers) {
    if (name === "set-cookie") headers.append(name, value);
    else headers.set(name, value);
  }
  // fetch has already decoded the body, and the upstream connection is not this one.
  if (response.url) for (const name of ["content-encoding", "connection", "keep-alive"]) headers.delete(name);
  exchange.headers = headers;
  if (!response.body) return sendBody(exchange, "");

  // A body that is complete at once goes out with a length; any other streams.
  const reader = response.body.getReader();
  const nextTurn = new Promise<undefined>((resolve) => setImmediate(() => resolve(undefined)));
  const chunks: Uint8Array[] = [];
  let reading = reader.read();
  for (let size = 0; size <= MAX_BUFFERED_BYTES; reading = reader.read()) {
    const result = await Promise.race([reading, nextTurn]);
    if (!result) break;
    if (result.done) return sendBody(exchange, Buffer.concat(chunks));
    chunks.push(Buffer.from(result.value));
    size += result.value.length;
  }

  const { wire } = exchange;
  wire.onClose(() => void reader.cancel().catch(exchange.server.log.error));
  openStream(exchange);
  await wire.write(Buffer.concat(chunks));
  for (let result = await reading; !result.done && !wire.closed; result = await reader.read()) {
    await wire.write(result.value);
  }
  wire.end();
}
