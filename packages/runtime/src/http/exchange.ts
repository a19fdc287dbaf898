/** Header names and values, alternating, as in Node's `rawHeaders`. */
export type HeaderList = string[];

/** The parts of a request that sending its response needs, for content negotiation and conditional requests. */
export interface RequestHead {
  readonly method: string;
  header(lowerCaseName: string): string | undefined;
}

interface Closable {
  /** Calls back once, when the response has ended or the client has left. */
  onClose(listener: () => void): void;
}

/** The request side of an exchange. */
export interface RawRequest extends RequestHead, Closable {
  /** The request target as sent: a path and query, undecoded. */
  readonly target: string;
  readonly headerList: HeaderList;
  /** The peer's IP address; empty on a Unix socket. */
  readonly peer: string;
  readonly encrypted: boolean;
  /** Its `ctx.requestId`, once that has been needed. */
  id?: string;

  /** The body as it arrives, once. It throws if the client leaves. Leaving the loop early keeps the connection. */
  readBody(): AsyncIterable<Buffer> | Buffer[];
  /** Marks the body as unwanted: the connection closes after this response. */
  refuseBody(): void;
}

export interface WebSocketConnection {
  /** Resolves when the client is ready for more, or has left. */
  send(message: string | Uint8Array): Promise<void>;
  /** Stops or resumes reading from the client. */
  setPaused(paused: boolean): void;
  close(code: number, reason: string): void;
}

/** The response side of an exchange. */
export interface RawResponse extends RequestHead, Closable {
  /** The status sent, or 0 before the head has gone out. */
  readonly sentStatus: number;
  /** Whether nothing more can be sent. */
  readonly closed: boolean;
  /** How many bytes have been written but not yet accepted by the client. */
  readonly unsentBytes: number;
  /** When `start` was called, by `performance.now()`. */
  readonly streamedAt?: number | undefined;

  send(status: number, headers: HeaderList, body?: string | Uint8Array): void;
  start(status: number, headers: HeaderList): void;
  /** Resolves when the client is ready for more, or has left. */
  write(chunk: string | Uint8Array): Promise<void>;
  end(why?: "closing"): void;
  /**
   * Cuts the connection, so that the client can tell a failed stream from a finished one. With "afterSending", what
   * has been written is delivered first.
   */
  abort(when?: "afterSending"): void;
  /** Turns on TCP keep-alive, so that a client which vanished during a quiet stream is noticed. */
  enableTcpKeepAlive(): void;
  /** Present on a WebSocket handshake. From then on, ending or aborting the response closes the socket. */
  acceptSocket?(
    headers: HeaderList,
    onMessage: (message: string | Uint8Array) => void,
    report: (line: string) => void,
  ): Promise<WebSocketConnection>;
}

/**
 * One request and its response, over HTTP/1, HTTP/2 or no connection. It hides the transport from the rest of the
 * runtime.
 */
export interface Exchange extends RawRequest, RawResponse {}
