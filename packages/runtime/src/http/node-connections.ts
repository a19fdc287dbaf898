import { type IncomingMessage, maxHeaderSize, type Server, type ServerResponse } from "node:http";
import { Server as NetServer, type Socket } from "node:net";
import { codeOf } from "../errors.ts";
import { HEADERS_TIMEOUT_MS } from "../limits.ts";
import type { Http2Sessions } from "./node-http2-server.ts";
import type { WebSocketExchange } from "./node-websocket-exchange.ts";
import { isReserved, learnOpenFileLimit, reportOutOfFiles } from "./open-files.ts";
import { refusalMessage, stalledMessage, watchBodyRate } from "./slow-clients.ts";

/** How long a connection that was accepted just before the close has to send its request. */
const GRACE_MS = 250;
const HANDOVER_MS = 500;

/**
 * Tracks a server's open connections, for two things that Node lacks: logging when a client hits a limit, and closing
 * without waiting for connections that never send a request.
 */
export class Connections {
  private readonly server: Server;
  private readonly accepted = new Set<Socket>();
  private readonly lastResponses = new Map<Socket, ServerResponse>();
  private readonly upgrades = new Map<Socket, WebSocketExchange>();
  private readonly http2: Http2Sessions | undefined;
  private readonly report: (line: string) => void;
  private closing = false;

  /** `http2` is given if and only if the server uses TLS. */
  constructor(server: Server, http2: Http2Sessions | undefined, report: (line: string) => void) {
    this.server = server;
    this.http2 = http2;
    this.report = report;
    learnOpenFileLimit();
    server.on("connection", (socket: Socket) => {
      if (isReserved((socket as { _handle?: { fd?: number } })._handle?.fd)) {
        reportOutOfFiles(report);
        socket.destroy();
        return;
      }
      this.accepted.add(socket);
      socket.once("close", () => this.accepted.delete(socket));
    });
    server.on(http2 ? "secureConnection" : "connection", (socket: Socket) => this.watch(socket, report));
    const trackResponse = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
      const { socket, headers } = incoming;
      if (socket.destroyed) return;
      this.lastResponses.set(socket, outgoing);
      if (this.closing) outgoing.shouldKeepAlive = false;
      if (headers["content-length"] ?? headers["transfer-encoding"]) watchBody(incoming, outgoing, report);
    };
    server.on("request", trackResponse).on("checkContinue", trackResponse);
  }

  /** Makes `close` wait for a WebSocket, or for the answer to its handshake. */
  trackUpgrade(socket: Socket, exchange: WebSocketExchange): void {
    this.upgrades.set(socket, exchange);
  }

  /**
   * Stops accepting, and resolves when every connection has ended. Those still open at the deadline are destroyed. If
   * another process takes over the socket, idle connections stay open briefly, since a request may already be in flight
   * on one.
   */
  async close(deadlineMs: number, hasSuccessor: boolean): Promise<void> {
    const started = performance.now();
    const idleMs = hasSuccessor ? HANDOVER_MS : 0;
    this.closing = true;
    this.http2?.drain();
    for (const outgoing of this.lastResponses.values()) outgoing.shouldKeepAlive = false;
    // These have told their clients that the connection stays, so another request may follow each.
    const keptAlive = [...this.lastResponses.values()].filter((outgoing) => outgoing.headersSent);
    let [idleFrom, hasReported] = [started, false];
    const sweep = (now: number): void => {
      if (hasSuccessor && keptAlive.some((outgoing) => !outgoing.writableFinished && !outgoing.destroyed))
        idleFrom = now;
      const idle = now - idleFrom;
      this.http2?.closeIdle(now, idleMs);
      for (const exchange of this.upgrades.values()) exchange.hurry();
      // Node counts a connection as idle once its response has been ended, even if much of it is still unsent.
      const isSending = [...this.lastResponses.values()].some((last) => last.writableEnded && !last.writableFinished);
      if (idle >= idleMs && !isSending) this.server.closeIdleConnections();
      if (now - started < deadlineMs && (idle < idleMs + GRACE_MS || this.isResponding())) return;
      if (!hasReported && this.isResponding()) {
        hasReported = true;
        this.report(
          `Cut off the responses and sockets that were still under way ${deadlineMs / 1000} s into the shutdown.`,
        );
      }
      for (const socket of this.accepted) socket.destroy();
    };
    // Between a timer and an immediate Node reads its sockets, so one with an unread request is not taken for idle.
    const sweepSoon = (): unknown => setImmediate(sweep, performance.now());
    const timers = [setTimeout(sweepSoon), setInterval(sweepSoon, 20)];
    // Calls `net.Server`'s close, because `http.Server`'s would drop the idle connections at once.
    await new Promise((resolve) => NetServer.prototype.close.call(this.server, resolve));
    for (const timer of timers) clearTimeout(timer);
    this.server.close();
  }

  private isResponding(): boolean {
    if (this.upgrades.size > 0) return true;
    return this.http2?.isResponding || [...this.lastResponses.values()].some((outgoing) => !outgoing.writableFinished);
  }

  private watch(socket: Socket, report: (line: string) => void): void {
    const peer = socket.remoteAddress ?? "a client";
    socket.once("close", () => {
      this.lastResponses.delete(socket);
      this.upgrades.delete(socket);
    });
    socket.on("error", (error) => {
      const reason = this.refusalReason(socket, codeOf(error));
      if (reason) report(refusalMessage(peer, reason));
    });
    socket.prependListener("timeout", () => {
      if (socket.writableLength > 0) report(stalledMessage(peer));
    });
  }

  private refusalReason(socket: Socket, code: string | undefined): string | undefined {
    if (code === "HPE_HEADER_OVERFLOW") return `its headers are larger than ${maxHeaderSize} bytes`;
    if (code === "HPE_CHUNK_EXTENSIONS_OVERFLOW") return "its chunk extensions are too large";
    // Browsers open connections ahead of need, and some are never used.
    if (code !== "ERR_HTTP_REQUEST_TIMEOUT" || socket.bytesRead === 0) return undefined;
    return `its headers took more than ${HEADERS_TIMEOUT_MS / 1000} s`;
  }
}

function watchBody(incoming: IncomingMessage, outgoing: ServerResponse, report: (line: string) => void): void {
  const { socket } = incoming;
  const stop = watchBodyRate({
    peer: socket.remoteAddress ?? "a client",
    report,
    bytesRead: () => socket.bytesRead,
    isComplete: () => incoming.complete || socket.destroyed,
    abort() {
      if (!outgoing.headersSent) socket.write("HTTP/1.1 408 Request Timeout\r\nConnection: close\r\n\r\n");
      socket.destroy();
    },
  });
  incoming.once("close", stop);
}
