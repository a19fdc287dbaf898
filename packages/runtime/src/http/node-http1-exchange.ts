import type { IncomingMessage, ServerResponse } from "node:http";
import { DEFAULT_BODY_LIMIT, STALL_TIMEOUT_MS } from "../limits.ts";
import type { Exchange, HeaderList } from "./exchange.ts";

export const LINGER_MS = 2000;
export const TCP_KEEP_ALIVE_MS = 5000;

/**
 * Node sends the head as Latin-1 before a byte body, but as UTF-8 before a string body. Headers with non-ASCII
 * characters therefore need the body as bytes.
 */
function hasHighBytes(headers: HeaderList): boolean {
  for (let index = 1; index < headers.length; index += 2) if (/[\x80-\xff]/.test(headers[index] as string)) return true;
  return false;
}

/** An `Exchange` over `node:http`. */
export class Http1Exchange implements Exchange {
  readonly method: string;
  readonly target: string;
  streamedAt: number | undefined;
  protected readonly incoming: IncomingMessage;
  protected readonly outgoing: ServerResponse;
  private awaitsContinue: boolean;
  private bodyRefused = false;
  private isCutOff = false;
  private draining: Promise<void> | undefined;

  constructor(incoming: IncomingMessage, outgoing: ServerResponse, awaitsContinue: boolean) {
    this.method = incoming.method ?? "GET";
    this.target = incoming.url ?? "/";
    this.incoming = incoming;
    this.outgoing = outgoing;
    this.awaitsContinue = awaitsContinue;
  }

  get headerList(): HeaderList {
    return this.incoming.rawHeaders;
  }

  get peer(): string {
    return this.incoming.socket.remoteAddress ?? "";
  }

  get encrypted(): boolean {
    return "encrypted" in this.incoming.socket;
  }

  get sentStatus(): number {
    return this.outgoing.headersSent ? this.outgoing.statusCode : 0;
  }

  get closed(): boolean {
    return this.outgoing.writableEnded || this.isCutOff || this.incoming.socket.destroyed;
  }

  get unsentBytes(): number {
    return this.outgoing.writableLength;
  }

  header(lowerCaseName: string): string | undefined {
    const value = this.incoming.headers[lowerCaseName];
    if (typeof value === "string") return value;
    return Array.isArray(value) ? value.join(", ") : undefined;
  }

  readBody(): AsyncIterable<Buffer> {
    if (this.awaitsContinue && !this.outgoing.headersSent) this.outgoing.writeContinue();
    this.awaitsContinue = false;
    return this.incoming.iterator({ destroyOnReturn: false });
  }

  onClose(listener: () => void): void {
    const { outgoing } = this;
    const { socket } = this.incoming;
    if (socket.destroyed || outgoing.writableFinished) {
      queueMicrotask(listener);
      return;
    }
    // A pipelined response that still waits for its turn gets no close event of its own.
    const source = outgoing.socket ? undefined : socket.setMaxListeners(0);
    const closed = (): void => {
      outgoing.off("close", closed);
      source?.off("close", closed);
      listener();
    };
    outgoing.setMaxListeners(0).on("close", closed);
    source?.on("close", closed);
  }

  send(status: number, headers: HeaderList, body?: string | Uint8Array): void {
    // A guard that refuses an upload should not have to take all of it first.
    if (this.bodyRefused || (!this.incoming.complete && Number(this.header("content-length")) > DEFAULT_BODY_LIMIT)) {
      this.sendAndLinger(status, headers, body);
      return;
    }
    this.outgoing.writeHead(status, headers);
    this.outgoing.end(typeof body === "string" && hasHighBytes(headers) ? Buffer.from(body) : body);
    this.dropIfStalled();
  }

  start(status: number, headers: HeaderList): void {
    this.streamedAt = performance.now();
    this.outgoing.writeHead(status, headers);
    if (hasHighBytes(headers)) this.outgoing.write(Buffer.alloc(0));
    else this.outgoing.flushHeaders();
  }

  async write(chunk: string | Uint8Array): Promise<void> {
    if (this.closed || this.outgoing.write(chunk)) return;
    await (this.draining ??= this.drained());
  }

  enableTcpKeepAlive(): void {
    this.incoming.socket.setKeepAlive(true, TCP_KEEP_ALIVE_MS);
  }

  private async drained(): Promise<void> {
    const { outgoing } = this;
    const { socket } = this.incoming;
    outgoing.setTimeout(STALL_TIMEOUT_MS);
    await new Promise<void>((resolve) => {
      const proceed = (): void => {
        outgoing.off("drain", proceed).off("finish", proceed);
        socket.off("close", proceed);
        resolve();
      };
      outgoing.setMaxListeners(0).on("drain", proceed).on("finish", proceed);
      socket.setMaxListeners(0).on("close", proceed);
    });
    this.draining = undefined;
    if (!this.closed) outgoing.setTimeout(0);
  }

  end(): void {
    if (this.closed) return;
    this.outgoing.end();
    this.dropIfStalled();
  }

  abort(when?: "afterSending"): void {
    const { socket } = this.incoming;
    if (when) {
      this.isCutOff = true;
      this.dropIfStalled();
    }
    // Deferred, because output flushed in this turn of the event loop is still corked and would be lost.
    setImmediate(() => (when ? socket.destroySoon() : socket.destroy()));
  }

  refuseBody(): void {
    this.bodyRefused = true;
  }

  private dropIfStalled(): void {
    if (!this.outgoing.writableFinished) this.outgoing.setTimeout(STALL_TIMEOUT_MS);
  }

  /** Closing with unread input resets the connection, and a client that is still sending would lose the response. */
  private sendAndLinger(status: number, headers: HeaderList, body: string | Uint8Array = ""): void {
    this.start(status, [...headers, "Connection", "close"]);
    this.outgoing.write(body);
    const timer = setTimeout(() => this.end(), this.awaitsContinue || this.incoming.complete ? 0 : LINGER_MS);
    this.onClose(() => clearTimeout(timer));
    this.incoming.once("end", () => this.end()).resume();
  }
}
