// Responses that replace a page's output: how they are made, how they stop the page, and how they are sent.
import { ambientTransaction } from "@dyd/db/internal";
import { CLIENT_LEFT, codeOf, DydError, EXIT, RequestError } from "../errors.ts";
import { encodeLocation, HEADER_TEXT_ADVICE } from "../http/header-values.ts";
import { HTML_TYPE, isMarkup, JSON_TYPE } from "../http/media-type.ts";
import { isOutOfFiles, isOutOfFilesError, reportOutOfFiles } from "../http/open-files.ts";
import { PASSWORD_RETRY_SECONDS } from "../limits.ts";
import type { Report } from "../log.ts";
import { isClientLeftError } from "./departure.ts";
import { checkedStatus, type EarlyResponse, type ErrorResponse, type Reply } from "./reply.ts";
import { sendBody } from "./send.ts";
import { sendResponse } from "./send-response.ts";

export function redirectResponse(url: string | URL, status: number): EarlyResponse {
  if (typeof url !== "string" && !(url instanceof URL)) {
    throw new DydError("DYD_BAD_ARGUMENT", `ctx.redirect needs a URL, not ${String(url)}.`);
  }
  return { kind: "redirect", status: checkedStatus(status, 300, 308), location: encodeLocation(String(url)) };
}

export function jsonResponse(value: unknown, status: number): EarlyResponse {
  if (typeof (value as PromiseLike<unknown> | undefined)?.then === "function") {
    throw new DydError("DYD_BAD_ARGUMENT", "ctx.json was given a promise. Write await before it.");
  }
  return { kind: "json", status: checkedStatus(status, 200, 599), text: JSON.stringify(value) ?? "null" };
}

export function errorResponse(status: number, message: string | undefined): EarlyResponse {
  return { kind: "error", status: checkedStatus(status, 400, 599), message };
}

/** Whether a page returned a `Response`. The tag also recognises one from another copy of fetch. */
export function isResponse(value: unknown): value is Response {
  return (value as Record<symbol, unknown> | undefined)?.[Symbol.toStringTag] === "Response";
}

/** Sets the early response and stops the page by throwing. The response stands even if a `catch` swallows the throw. */
export function exit(reply: Reply, earlyResponse: EarlyResponse): never {
  reply.checkHeadUnsent();
  const transaction = ambientTransaction();
  if (transaction) leaveTransaction(earlyResponse, () => transaction.abandon(EXIT));
  reply.beforeExit(earlyResponse);
  reply.respondEarly(earlyResponse);
  throw EXIT;
}

/**
 * An error rolls back an open transaction. Other exits are refused, as they would report a change that is then rolled
 * back.
 */
export function leaveTransaction(earlyResponse: EarlyResponse, abandon: () => unknown): void {
  if (earlyResponse.kind === "error") return void abandon();
  const message =
    "A transaction is still open, so the request cannot end here. Redirect or answer after it has committed.";
  throw new DydError("DYD_EXIT_IN_TRANSACTION", message);
}

/** Sends an early response in place of whatever the page wrote. */
export function sendEarlyResponse(
  reply: Reply,
  earlyResponse: Exclude<EarlyResponse, ErrorResponse>,
): Promise<void> | undefined {
  switch (earlyResponse.kind) {
    case "response":
      return sendResponse(reply, earlyResponse.response);
    case "custom":
      return earlyResponse.send();
    case "json": {
      // A page may have chosen a more exact type, such as application/problem+json.
      const { contentType } = reply;
      const isExact = contentType.includes("json") && !isMarkup(contentType);
      reply.replaceContent(earlyResponse.status, isExact ? contentType : JSON_TYPE);
      return sendBody(reply, earlyResponse.text);
    }
    case "redirect": {
      reply.discardContent(earlyResponse.status, HTML_TYPE);
      if (reply.header("location") !== undefined) reply.headers.delete("location");
      const headers = [...reply.dynamicHeaders(), "Location", earlyResponse.location, "Content-Length", "0"];
      return void reply.raw.send(earlyResponse.status, headers);
    }
  }
}

/** Errors that get 503 rather than 500, because a later retry may succeed. */
const TRANSIENT_ERRORS = ["DYD_DB_UNAVAILABLE", "DYD_DB_BUSY", "DYD_PASSWORDS_BUSY", "DYD_CLIENT_LEFT"];
/** What middleware sees as the status of a request that was dropped, as in nginx's log. It is never sent. */
const CLIENT_LEFT_STATUS = 499;

/** Turns what a page threw into an error response, and logs it if the site is at fault. */
export function recordFailure(reply: Reply, report: Report, error: unknown): void {
  if (error === EXIT || (error === CLIENT_LEFT && reply.headSent)) return;
  if (error instanceof RequestError) {
    // The page's headers stay, since a client on another origin needs them to read what it did wrong.
    if (!reply.earlyResponse) reply.discardChanges();
    reply.respondEarly({ kind: "error", status: error.status });
    return;
  }
  if (reply.raw.closed && (error as Error | undefined)?.name === "AbortError") return;
  // A request that shared the dropped work, and whose own client still waits, fails as any other.
  if (reply.raw.closed && isClientLeftError(error)) {
    if (!reply.earlyResponse) reply.discardChanges();
    reply.respondEarly({ kind: "error", status: CLIENT_LEFT_STATUS });
    return;
  }
  // The errors of the `Response` and `Headers` constructors do not say how to fix the value, so add that.
  if (error instanceof TypeError && /to a ByteString.*255\.$/.test(error.message)) {
    error.message += ` ${HEADER_TEXT_ADVICE}`;
  }
  report(error, "thrown");
  const lacksFiles = isOutOfFilesError(error) || isOutOfFiles();
  if (lacksFiles) reportOutOfFiles(report);
  if (reply.earlyResponse) return;
  reply.discardHeaders();
  reply.discardChanges();
  if (codeOf(error) === "DYD_PASSWORDS_BUSY" && !reply.headSent)
    reply.headers.set("Retry-After", String(PASSWORD_RETRY_SECONDS));
  reply.respondEarly({
    kind: "error",
    status: lacksFiles || TRANSIENT_ERRORS.includes(codeOf(error) ?? "") ? 503 : 500,
    cause: { error },
  });
}
