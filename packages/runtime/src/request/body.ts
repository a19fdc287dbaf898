import { RequestError } from "../errors.ts";
import type { Exchange } from "../exchange.ts";

/** The whole body. It is read once and kept, so that `form()` and `request` can both have it. */
export function readBody(exchange: Exchange): Promise<Uint8Array> {
  exchange.body ??= exchange.wire.readBody(exchange.settings.bodyLimit).then(
    (body) => body ?? Promise.reject(refuseLargeBody(exchange)),
    (cause: unknown) => Promise.reject(new RequestError(400, "DYD_BAD_REQUEST", "The body was cut short.", { cause })),
  );
  return exchange.body;
}

export function refuseLargeBody(exchange: Exchange): RequestError {
  const message = `The body is larger than ${exchange.settings.bodyLimit} bytes. Raise --body-limit to accept it.`;
  exchange.wire.refuseBody();
  exchange.server.log.error(message, exchange);
  return new RequestError(413, "DYD_BODY_TOO_LARGE", message);
}
