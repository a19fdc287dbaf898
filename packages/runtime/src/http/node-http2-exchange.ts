import type { IncomingHttpHeaders, ServerHttp2Stream } from "node:http2";
import type { Socket } from "node:net";
import { STALL_TIMEOUT_MS } from "../limits.ts";
import type { Exchange, HeaderList } from "./exchange.ts";
import { LINGER_MS, TCP_KEEP_ALIVE_MS } from "./node-http1-exchange.ts";
import { headOf, http1Headers } from "./node-http2-headers.ts";
import { progressOf, stalledMessage, watchBodyRate } from "./slow-clients.ts";

/** What the streams of one connection share. */
export interface Http2Connection {
  readonly socket: Socket;
  readonly peer: string;
  report(line: string): void;
}

/** A body is written in chunks, because Node counts everything written against the session's memory limit. */
const CHUNK_BYTES = 64 * 1024;
/** A connection must send this much to count as progressing. Pings and keep-alives alone come to less. */
const MIN_PROGRESS_BYTES = 4096;

/** An `Exchange` over one stream of `node:http2`. */
export class Http2Exchange implements Exchange {
  readonly method: string;
  readonly target: string;
  streamedAt: number | undefined;
  readonly headerList: HeaderList;
  readonly peer: string;
  readonly encrypted = true;
  sentStatus = 0;
  /** Whether the runtime has finished writing the response. Part of it may still be queued. */
  ended = false;
  private readonly stream: ServerHttp2Stream;
  private readonly headers: IncomingHttpHeaders;
  private readonly connection: Http2Connection;
  private readonly chunks: Uint8Array[] = [];
  private queuedBytes = 0;
  private receivedBytes = 0;
  private isTruncated = false;
  private isCutOff = false;
  private pumping: Promise<void> | undefined;
  private stallTimer: NodeJS.Timeout | undefined;

  constructor(
    stream: ServerHttp2Stream,
    headers: IncomingHttpHeaders,
    raw: readonly string[],
    connection: Http2Connection,
  ) {
    this.method = headers[":method"] ?? "GET";
    this.target = headers[":path"] ?? "";
    this.headerList = http1Headers(headers, raw);
    this.peer = connection.peer;
    this.stream = stream;
    this.headers = headers;
    this.connection = connection;
    if (!stream.endAfterHeaders) this.watchBody();
  }

  get closed(): boolean {
    return this.ended || this.isCutOff || this.isStreamClosed;
  }

  get unsentBytes(): number {
    return this.queuedBytes + this.stream.writableLength;
  }

  private get isStreamClosed(): boolean {
    return this.stream.closed || this.stream.destroyed;
  }

  header(lowerCaseName: string): string | undefined {
    const value = (lowerCaseName === "host" && this.headers[":authority"]) || this.headers[lowerCaseName];
    return Array.isArray(value) ? value.join(", ") : value;
  }

  async *readBody(): AsyncIterable<Buffer> {
    const { stream } = this;
    if (this.headers.expect?.toLowerCase() === "100-continue" && !stream.headersSent && !this.isStreamClosed) {
      stream.additionalHeaders({ ":status": 100 });
    }
    for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
      this.receivedBytes += chunk.length;
      yield chunk;
    }
    // The iterator ends normally even if the stream was reset, so a truncated body must be detected here.
    const isShort = this.receivedBytes < Number(this.headers["content-length"]);
    if (stream.aborted || stream.rstCode || this.isTruncated || isShort) throw new Error("The stream was reset.");
  }

  /** Nothing to do in HTTP/2: ending a response discards the rest of its request, and the connection stays usable. */
  refuseBody(): void {}

  onClose(listener: () => void): void {
    if (this.stream.destroyed) queueMicrotask(listener);
    else this.stream.setMaxListeners(0).once("close", listener);
  }

  send(status: number, headers: HeaderList, body: string | Uint8Array = ""): void {
    this.respond(status, headers, body.length === 0);
    if (body.length > CHUNK_BYTES) void this.write(body);
    this.finish(body.length > CHUNK_BYTES ? "" : body);
  }

  start(status: number, headers: HeaderList): void {
    this.streamedAt = performance.now();
    this.respond(status, headers, false);
  }

  async write(chunk: string | Uint8Array): Promise<void> {
    if (this.closed || this.stream.writableEnded) return;
    const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) this.chunks.push(bytes.subarray(at, at + CHUNK_BYTES));
    this.queuedBytes += bytes.length;
    if (!this.pumping && !this.fill()) this.pumping = this.pump();
    await this.pumping;
  }

  end(): void {
    if (!this.closed) this.finish("");
  }

  abort(when?: "afterSending"): void {
    // From here on, a page that ends cannot make the response look complete.
    if (when) this.isCutOff = true;
    if (when && this.unsentBytes > 0) return void this.abortWhenSent();
    // Deferred, so that output flushed in this turn of the event loop is still sent.
    setImmediate(() => setImmediate(() => this.stream.destroy(new Error("The response was cut off."))));
  }

  enableTcpKeepAlive(): void {
    this.connection.socket.setKeepAlive(true, TCP_KEEP_ALIVE_MS);
  }

  private respond(status: number, headers: HeaderList, endStream: boolean): void {
    if (!this.isStreamClosed) this.stream.respond(headOf(status, headers), { endStream });
    this.sentStatus = status;
  }

  /** Writes queued chunks until the stream's buffer is full. Returns whether the stream can take more. */
  private fill(): boolean {
    for (let chunk = this.chunks.shift(); chunk; chunk = this.chunks.shift()) {
      this.queuedBytes -= chunk.length;
      if (!this.stream.write(chunk)) return false;
    }
    return true;
  }

  private async pump(): Promise<void> {
    const { stream } = this;
    do {
      this.abortIfStalled();
      await new Promise<void>((resolve) => {
        const proceed = (): void => {
          stream.off("drain", proceed).off("close", proceed);
          resolve();
        };
        stream.setMaxListeners(0).on("drain", proceed).on("close", proceed);
      });
      clearTimeout(this.stallTimer);
    } while (!this.isStreamClosed && !this.fill());
    this.pumping = undefined;
    if (this.ended) this.finish("");
  }

  private async abortWhenSent(): Promise<void> {
    await this.pumping;
    if (this.isStreamClosed || this.stream.writableEnded) return;
    this.abortIfStalled();
    this.stream.write("", () => this.abort());
  }

  private finish(last: string | Uint8Array): void {
    this.ended = true;
    const { stream } = this;
    if (this.pumping || stream.destroyed) return;
    if (!stream.writableEnded) stream.end(last.length > 0 ? last : undefined);
    this.abortIfStalled();
    stream.once("close", () => clearTimeout(this.stallTimer));
    if (stream.endAfterHeaders) return;
    // Some clients lose the response if they are told at once to stop sending, so the request is read a while longer.
    const linger = (): void => void setTimeout(() => this.stopReceiving(), LINGER_MS).unref();
    if (stream.resume().writableFinished) linger();
    else stream.once("finish", linger);
  }

  /** Measures the progress of the whole connection, because a client may legitimately prioritize another stream. */
  private abortIfStalled(): void {
    const { socket, report } = this.connection;
    const before = progressOf(socket).sent;
    this.stallTimer = setTimeout(() => {
      if (this.stream.destroyed) return;
      const { sent, queued } = progressOf(socket);
      if (sent - before >= MIN_PROGRESS_BYTES) return this.abortIfStalled();
      report(stalledMessage(this.peer));
      if (queued > 0) socket.destroy();
      else this.abort();
    }, STALL_TIMEOUT_MS).unref();
  }

  private stopReceiving(): void {
    this.isTruncated = !this.isStreamClosed && !this.stream.state.remoteClose;
    this.stream.close();
  }

  private watchBody(): void {
    const { stream } = this;
    const stop = watchBodyRate({
      peer: this.peer,
      report: this.connection.report,
      bytesRead: () => this.receivedBytes + stream.readableLength,
      isComplete: () => this.closed || Boolean(stream.state.remoteClose),
      abort: () => {
        if (stream.headersSent) return this.abort();
        this.respond(408, [], true);
        setImmediate(() => this.stopReceiving());
      },
    });
    stream.once("close", stop);
  }
}
