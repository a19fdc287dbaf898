import { maxHeaderSize, type Server } from "node:http";
import type { Http2Server, IncomingHttpHeaders, ServerHttp2Session, ServerHttp2Stream } from "node:http2";
import { setTimeout as sleep } from "node:timers/promises";
import type { TLSSocket } from "node:tls";
import { HEADERS_TIMEOUT_MS, KEEP_ALIVE_MS, MAX_RESETS, MAX_STREAMS } from "../limits.ts";
import type { Exchange } from "./exchange.ts";
import { type Http2Connection, Http2Exchange } from "./node-http2-exchange.ts";
import { refusalMessage } from "./slow-clients.ts";

/** The flow-control window: how much of a body may be in flight unread. The default 64 KB slows distant uploads. */
const WINDOW_BYTES = 512 * 1024;
/** How long a client has to read the end of its last response from the system's buffers before the socket closes. */
const CLOSE_GRACE_MS = 1000;
const MIN_IDLE_MS = 100;
/** How long a client must ask for nothing before it gets GOAWAY; and the longest wait for that. */
const QUIET_MS = 40;
const MAX_HOLD_MS = 400;

/** Passes the connections of an HTTPS server that negotiated HTTP/2 to a new HTTP/2 server. The others stay HTTP/1. */
export function divertHttp2(server: Server): Http2Server {
  const http2 = process.getBuiltinModule("node:http2").createServer({
    settings: { maxConcurrentStreams: MAX_STREAMS, initialWindowSize: WINDOW_BYTES },
    // Browsers send each cookie as a header.
    maxHeaderListPairs: 1000,
    maxSendHeaderBlockLength: 256 * 1024,
    // In MB: enough for one chunk of a response on every stream, with room to spare.
    maxSessionMemory: 32,
  });
  const http1 = server.listeners("secureConnection");
  server.removeAllListeners("secureConnection").on("secureConnection", (socket: TLSSocket) => {
    if (socket.alpnProtocol === "h2") http2.emit("connection", socket);
    else for (const listener of http1) listener.call(server, socket);
  });
  return http2;
}

/** The HTTP/2 connections of a server, and their limits. */
export class Http2Sessions {
  /** When each session's last stream ended, or infinity while it has an open stream. */
  private readonly idleSince = new Map<ServerHttp2Session, number>();
  private readonly serve: (exchange: Exchange) => void;
  private closing = false;

  constructor(server: Server, serve: (exchange: Exchange) => void, report: (line: string) => void) {
    this.serve = serve;
    let socket: TLSSocket;
    // A session does not expose its real socket, but "session" fires synchronously after "connection", which does.
    divertHttp2(server)
      .prependListener("connection", (accepted: TLSSocket) => (socket = accepted))
      .on("session", (session) => this.watch(session, { socket, peer: socket.remoteAddress ?? "", report }));
  }

  get isResponding(): boolean {
    return [...this.idleSince.values()].some((since) => performance.now() - since < CLOSE_GRACE_MS);
  }

  /**
   * Makes each session get GOAWAY with its next request. Busy sessions are not told at once, because some clients then
   * abandon the responses that they are waiting for.
   */
  drain(): void {
    this.closing = true;
  }

  /** Sends GOAWAY to the sessions that had been idle for `idleMs` at the time `now`. */
  closeIdle(now: number, idleMs: number): void {
    for (const [session, since] of this.idleSince) if (now - since > Math.max(idleMs, MIN_IDLE_MS)) session.close();
  }

  private watch(session: ServerHttp2Session, connection: Http2Connection): void {
    this.idleSince.set(session, performance.now());
    session.setLocalWindowSize(4 * WINDOW_BYTES);
    const countReset = resetCounter(session, connection);
    let [open, changes] = [0, 0];
    let goodbye: Promise<void> | undefined;
    const dropIfIdle = (): void => void (open === 0 && drop(session, connection));
    const unused = setTimeout(dropIfIdle, HEADERS_TIMEOUT_MS).unref();
    const idle = setTimeout(dropIfIdle, KEEP_ALIVE_MS).unref();
    session.once("stream", () => clearTimeout(unused));
    session.once("close", () => {
      this.idleSince.delete(session);
      for (const timer of [unused, idle]) clearTimeout(timer);
    });
    session.on(
      "stream",
      (stream: ServerHttp2Stream, headers: IncomingHttpHeaders, _flags: number, raw: string[] = []) => {
        const exchange = new Http2Exchange(stream, headers, raw, connection);
        open++;
        changes++;
        this.idleSince.set(session, Number.POSITIVE_INFINITY);
        stream.on("error", ignore).once("close", () => {
          changes++;
          if (!exchange.ended) countReset();
          if (--open > 0 || session.destroyed) return;
          this.idleSince.set(session, performance.now());
          idle.refresh();
        });
        if (this.closing) goodbye ??= closeWhenQuiet(session, () => changes);
        if (raw.reduce((size, text) => size + text.length, 0) > maxHeaderSize) {
          connection.report(refusalMessage(connection.peer, `its headers are larger than ${maxHeaderSize} bytes`));
          exchange.send(431, []);
        } else if (goodbye) void goodbye.then(() => stream.destroyed || this.serve(exchange));
        else this.serve(exchange);
      },
    );
  }
}

function ignore(): void {}

/**
 * A request that crosses GOAWAY is refused, and Node cannot send the warning of RFC 9113, section 6.8. So new requests
 * are held until the client, which then waits for its answers, has none on the way.
 */
async function closeWhenQuiet(session: ServerHttp2Session, changes: () => number): Promise<void> {
  const isOpen = (): boolean => !session.closed && !session.destroyed;
  const roundTrip = (): unknown => isOpen() && new Promise((resolve) => session.ping(resolve));
  const quiet = async (): Promise<void> => {
    for (let seen = -1; seen !== changes() && isOpen(); ) {
      seen = changes();
      // The client has then seen every answer, has had time to ask again, and what it asked has arrived.
      await roundTrip();
      await sleep(QUIET_MS);
      await roundTrip();
    }
  };
  await Promise.race([quiet(), sleep(MAX_HOLD_MS, undefined, { ref: false })]);
  session.close();
}

function drop(session: ServerHttp2Session, { socket }: Http2Connection): void {
  session.destroy();
  // The socket is destroyed too, because sending the final GOAWAY would wait for ever on a client that does not read.
  setTimeout(() => socket.destroy(), CLOSE_GRACE_MS).unref();
}

/** A page goes on running after its stream is reset, so resets would get around the limit on streams. */
function resetCounter(session: ServerHttp2Session, connection: Http2Connection): () => void {
  const { peer, report } = connection;
  let since = 0;
  let count = 0;
  return () => {
    if (session.destroyed) return;
    const now = performance.now();
    if (now - since > MAX_RESETS.perMs) [since, count] = [now, 0];
    if (++count <= MAX_RESETS.count) return;
    report(`Cut off ${peer}, which gave up more than ${MAX_RESETS.count} requests in ${MAX_RESETS.perMs / 1000} s.`);
    drop(session, connection);
  };
}
