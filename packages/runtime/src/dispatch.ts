// The request pipeline, in the order in which it runs. For speed, a step returns a promise only when it has to wait.
import { runAsAsker } from "./accounts/password-queue.ts";
import { PageContext } from "./context/page-context.ts";
import { RequestState } from "./context/request-state.ts";
import type { Exchange } from "./http/exchange.ts";
import { encodeLocation } from "./http/header-values.ts";
import { HTML_TYPE } from "./http/media-type.ts";
import { statusText } from "./http/node-server.ts";
import { isWithin, type RequestPath, toggleTrailingSlash } from "./http/path.ts";
import { isEventSource, sendRetry } from "./live/events.ts";
import { Chain } from "./middleware/chain.ts";
import { Hold } from "./middleware/hold.ts";
import { passGuards, runPage } from "./render/run.ts";
import { hasSeveralHosts, isCrossSiteWrite } from "./request/origin.ts";
import { sendDefaultError, wantsJson } from "./response/default-error.ts";
import { recordFailure, sendEarlyResponse } from "./response/early-response.ts";
import type { EarlyResponse, ErrorResponse, Reply } from "./response/reply.ts";
import { endStream, sendBody } from "./response/send.ts";
import type { Route } from "./routing/resource.ts";
import { isRoute } from "./routing/route.ts";
import type { Match } from "./routing/router.ts";
import type { ServerState } from "./server-state.ts";
import type { Settings } from "./settings.ts";
import { serveFile } from "./static/serve-file.ts";

type Step = Promise<void> | undefined;

/** For a request with middleware: where its response is kept back, and what to call once it is ready there. */
interface Waiting {
  hold: Hold;
  done(): void;
}

/** Handles one request: checks it, routes it, runs the page, and then sends whatever resulted, errors included. */
export function dispatch(server: ServerState, exchange: Exchange): void {
  if (server.hooks.aroundRequest) server.hooks.aroundRequest(exchange, () => handle(server, exchange));
  else handle(server, exchange);
}

function handle(server: ServerState, exchange: Exchange): void {
  server.hooks.receive?.(exchange);
  const state = new RequestState(server, exchange, server.hooks.nextSequence?.() ?? ++server.requestCount, PageContext);
  if (server.settings.log !== "off") server.log.request(exchange, state.request.ip);
  server.running++;
  runAsAsker(state, start, server, exchange);
}

function start(server: ServerState, state: RequestState, exchange: Exchange): void {
  let running: Step;
  try {
    const path = checkRequest(state, exchange, server.settings);
    const match = path && route(state, path);
    if (path && server.site.middleware.length > 0) {
      server.jobs.runInRequest(state, runMiddleware, server, state, path, match);
      return;
    }
    running = path && server.jobs.runInRequest(state, admit, state, path, match);
  } catch (error) {
    fail(server, state, error);
    return;
  }
  respondAfter(running, server, state);
}

/** Refuses malformed and cross-site requests. Returns the path if the request may continue. */
function checkRequest(
  state: RequestState,
  exchange: Exchange,
  { allowCrossOrigin, trustsProxy }: Settings,
): RequestPath | undefined {
  const { path } = state.request;
  if (!path || hasSeveralHosts(exchange.headerList)) return refuse(state, 400);
  if (!isCrossSiteWrite(exchange, trustsProxy)) return path;
  if (allowCrossOrigin.some((prefix) => isWithin(path, prefix))) return path;
  state.report("Refused a write from another site. List the path in --allow-cross-origin to accept it.");
  return refuse(state, 403);
}

function route(state: RequestState, path: RequestPath): Match<Route> | undefined {
  const match = state.site.find(path);
  state.request.useLimit(match?.target.resource?.bodyLimit);
  state.route = match?.target.pattern;
  state.resource = match?.target.resource;
  state.setMatch(match?.target.resource?.path, match?.params);
  return match;
}

/** Runs the remaining steps inside the middleware, and sends the response that they leave. */
function runMiddleware(server: ServerState, state: RequestState, path: RequestPath, match?: Match<Route>): void {
  const { reply } = state;
  const hold = new Hold(reply, state.report);
  const prepare = (done: () => void): void => {
    // What a middleware puts in place of an error page may need that page again.
    state.errorPageTried = false;
    respond(server, state, { hold, done });
  };
  const serve = (done: () => void): void => {
    try {
      respondAfter(admit(state, path, match, hold), server, state, { hold, done });
    } catch (error) {
      fail(server, state, error, { hold, done });
    }
  };
  new Chain(state, server.site.middleware, hold, { serve, prepare }).runMiddlewareFrom(0, () => {
    try {
      finishAfter(hold.release(), server, state);
    } catch (error) {
      hold.drop();
      respondAfterFailure(server, state, error);
    }
  });
}

function admit(state: RequestState, path: RequestPath, match: Match<Route> | undefined, hold?: Hold): Step {
  state.request.checkLength();
  const guards = state.site.guards.for(path, match?.target);
  if (guards.length === 0) return serve(state, match?.target, hold);
  return passGuards(state, guards).then(() => serve(state, match?.target, hold));
}

function serve(state: RequestState, found: Route | undefined, hold: Hold | undefined): Step {
  if (!found) return refuse(state, 404);
  const { resource } = found;
  if (resource?.kind === "file") {
    return hold ? hold.prepare(() => serveFile(state.reply, resource)) : serveFile(state.reply, resource);
  }
  if (resource) return runPage(state, resource, resource.contentType);
  // A route without a resource stands for a URL that differs from a page's only in its trailing slash.
  const location = encodeLocation(toggleTrailingSlash(state.request.target));
  return void state.reply.respondEarly({ kind: "redirect", status: 308, location });
}

function refuse({ reply }: RequestState, status: number): undefined {
  reply.respondEarly({ kind: "error", status });
}

function fail(server: ServerState, state: RequestState, error: unknown, waiting?: Waiting): void {
  recordFailure(state.reply, state.report, error);
  respond(server, state, waiting);
}

function respondAfter(running: Step, server: ServerState, state: RequestState, waiting?: Waiting): void {
  if (!running) respond(server, state, waiting);
  running?.then(
    () => respond(server, state, waiting),
    (error: unknown) => fail(server, state, error, waiting),
  );
}

/** Sends the outcome of a request whose code has finished. It never throws, and always ends the response. */
function respond(server: ServerState, state: RequestState, waiting?: Waiting): void {
  let sending: Step;
  try {
    sending = send(server, state, waiting?.hold);
  } catch (error) {
    respondAfterFailure(server, state, error, waiting);
    return;
  }
  finishAfter(sending, server, state, waiting);
}

function finishAfter(sending: Step, server: ServerState, state: RequestState, waiting?: Waiting): void {
  if (!sending) finish(server, state, waiting);
  sending?.then(
    () => finish(server, state, waiting),
    (error: unknown) => respondAfterFailure(server, state, error, waiting),
  );
}

function finish(server: ServerState, state: RequestState, waiting: Waiting | undefined): void {
  const { reply, request } = state;
  if (waiting) {
    if (reply.headSent) reply.settleStatus(reply.raw.sentStatus);
    waiting.done();
    return;
  }
  const { raw } = reply;
  if (!raw.acceptSocket)
    server.hooks.answered?.(request.raw, raw, state.route, request.timeUntil(raw.streamedAt ?? performance.now()));
  request.release();
  server.running--;
}

/**
 * Replaces a response that could not be sent with an error. The retries end, because each drops more of what the site
 * supplied: first the page's headers, then its error page, then the headers of guards and middleware.
 */
function respondAfterFailure(server: ServerState, state: RequestState, error: unknown, waiting?: Waiting): void {
  const { reply } = state;
  waiting?.hold.drop();
  // What is held back has not met the connection, so at first the middleware's headers are not under suspicion.
  if (reply.earlyResponse?.kind === "error" && !waiting?.hold.isFirstFailure()) reply.keepNothing();
  reply.clearEarlyResponse();
  recordFailure(reply, state.report, error);
  refuse(state, 500);
  respond(server, state, waiting);
}

/** Runs the features' hooks (rolling back a transaction, saving the session), and then sends the response. */
function send(server: ServerState, state: RequestState, hold: Hold | undefined): Step {
  const { reply } = state;
  const releasing = reply.afterRun();
  if (releasing) return releasing.then(() => send(server, state, hold));
  if (reply.headSent) return hold?.hasEndedStream() ? undefined : endStream(reply, state.report);
  const saving = reply.beforeHead();
  return saving ? saving.then(() => sendBuffered(server, state, hold)) : sendBuffered(server, state, hold);
}

function sendBuffered(server: ServerState, state: RequestState, hold: Hold | undefined): Step {
  const { reply } = state;
  const { earlyResponse } = reply;
  // A response that is held back stands, unless a middleware has given another.
  if (hold?.hasResponse && !earlyResponse) return undefined;
  hold?.drop();
  if (earlyResponse?.kind === "error") return sendError(server, state, earlyResponse, hold);
  return hold ? hold.prepare(() => sendOutput(reply, earlyResponse)) : sendOutput(reply, earlyResponse);
}

function sendOutput(reply: Reply, earlyResponse: Exclude<EarlyResponse, ErrorResponse> | undefined): Step {
  return earlyResponse ? sendEarlyResponse(reply, earlyResponse) : sendBody(reply, reply.body?.takeLastOutput() ?? "");
}

/** The site's error page is tried once, since it may fail too. A client that asked for JSON gets JSON instead. */
async function sendError(
  server: ServerState,
  state: RequestState,
  earlyResponse: ErrorResponse,
  hold: Hold | undefined,
): Promise<void> {
  const { reply, site } = state;
  const held = (sender: () => Step): Step => (hold ? hold.prepare(sender) : sender());
  const { status, message = statusText(status), cause } = earlyResponse;
  if (status === 503 && cause && isEventSource(state.request)) return held(() => sendRetry(reply));
  reply.discardContent(status, HTML_TYPE);
  const explanation = cause && server.hooks.explainFailure?.(cause.error);
  const page = status === 404 ? (site.notFound ?? site.errorPage) : site.errorPage;
  // Asked of the request, and first, so that every error's `Vary` names `Accept`.
  const asJson = wantsJson(state.request, isRoute(state.resource));
  if (asJson || !page || explanation || state.errorPageTried) {
    return held(() => sendDefaultError(reply, earlyResponse, explanation, asJson));
  }
  state.errorPageTried = true;
  state.setMatch(page.path);
  reply.clearEarlyResponse();
  try {
    await runPage(state, page, HTML_TYPE, { status, message });
  } catch (error) {
    recordFailure(reply, state.report, error);
  }
  return send(server, state, hold);
}
