export const DEFAULT_BODY_LIMIT = 10 * 1024 * 1024;
export const MAX_FORM_FIELDS = 1000;
export const MAX_FORM_FILES = 100;
export const MAX_INCLUDE_DEPTH = 100;
export const SESSION_IDLE_MS = 30 * 86_400_000;

export const HEADERS_TIMEOUT_MS = 20_000;
export const REQUEST_TIMEOUT_MS = 120_000;
/** How long a client may accept no bytes of a response. Node allows a partly sent write a second such period. */
export const STALL_TIMEOUT_MS = 60_000;
/** Longer than the 60 and 75 s of common proxies, so that they never reuse a connection as it closes. */
export const KEEP_ALIVE_MS = 80_000;
/** How long `close()` lets running requests finish. */
export const DRAIN_TIMEOUT_MS = 8000;
