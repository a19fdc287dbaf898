import { codeOf, DydError } from "../errors.ts";
import type { Report } from "../log.ts";
import type { Reply, ResponseHooks } from "./reply.ts";

const CODE = "DYD_CLIENT_LEFT";

export function clientLeftError(work: string): DydError {
  return new DydError(
    CODE,
    `${work} was dropped, because the client that asked for it had left and others were waiting.`,
  );
}

/** Whether `error`, or the one that it wraps, says that work was dropped for a client that had left. */
export function isClientLeftError(error: unknown): boolean {
  return codeOf(error) === CODE || codeOf((error as Error | undefined)?.cause) === CODE;
}

/** Tells whether a request's client left while its code was running. It is also the database's `Requester`. */
export class Departure implements ResponseHooks {
  hasWritten = false;
  private readonly reply: Reply;
  private readonly report: Report;
  private state: "running" | "left" | "answered" = "running";
  private isWatching = false;
  private hasReported = false;

  constructor(reply: Reply, report: Report) {
    this.reply = reply;
    this.report = report;
  }

  /**
   * Whether work that starts now is only for the client. It is not once the response has ended, nor once a stream or a
   * socket has: their code goes on to tidy up.
   */
  mayLeave(): boolean {
    const { raw } = this.reply;
    if (!this.isWatching) {
      this.isWatching = true;
      if (raw.closed && raw.sentStatus !== 0) this.state = "answered";
      else this.reply.addHooks(this);
    }
    if (this.state !== "running") return false;
    return !(raw.closed && (raw.acceptSocket || this.reply.contentType.startsWith("text/event-stream")));
  }

  hasLeft(): boolean {
    return this.state === "running" ? this.reply.raw.closed : this.state === "left";
  }

  afterRun(): undefined {
    if (this.state === "running") this.state = this.reply.raw.closed ? "left" : "answered";
  }

  giveUp(): Error {
    if (!this.hasReported)
      this.report("Cancelled this request's reads: its client has left, and others are waiting for the database.");
    this.hasReported = true;
    return clientLeftError("A read");
  }
}
