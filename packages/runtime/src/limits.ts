export const DEFAULT_BODY_LIMIT = 10 * 1024 * 1024;
export const MAX_FORM_FIELDS = 1000;
export const MAX_FORM_FILES = 100;
/** For `ctx.validate`: the parts of a name such as `items[0][n]`, and the digits of an index, which stays a safe integer. */
export const MAX_FIELD_DEPTH = 32;
export const MAX_INDEX_DIGITS = 15;
export const MAX_JSON_DEPTH = 128;
/** How many values of JSON may lie deeper than this. */
export const MAX_DEEP_JSON = { depth: 32, count: 2000 };
/** JSON with more values is first tried in slices, and is refused once those have had too many issues. */
export const MAX_UNSLICED_JSON_VALUES = 20_000;
export const MAX_JSON_ISSUES = 50_000;
/** The characters in the paths of all the issues that `errors` is made from. */
export const MAX_ERROR_KEYS_LENGTH = 1_000_000;
export const MAX_INCLUDE_DEPTH = 100;
export const MAX_REQUEST_ID_LENGTH = 200;
export const MAX_WAITING_PASSWORDS = 256;
/** The `Retry-After` of a request that finds that many waiting. */
export const PASSWORD_RETRY_SECONDS = 10;
/** How many of the process's file descriptors no connection gets, and how often a shortage is logged. */
export const RESERVED_FILES = 16;
export const OPEN_FILES_NOTICE_MS = 60_000;
export const SESSION_IDLE_MS = 30 * 86_400_000;

export const HEADERS_TIMEOUT_MS = 20_000;
/** A body's rate is checked once in each such period. It may take any time while it keeps up the minimum rate. */
export const REQUEST_TIMEOUT_MS = 120_000;
export const MIN_BODY_BYTES_A_SECOND = 100;
/** How long a client may accept no bytes of a response. Node doubles it if a write was partly sent. */
export const STALL_TIMEOUT_MS = 60_000;
/** How long a shutdown waits for the client of an event stream or a WebSocket to take what was sent. */
export const SHUTDOWN_STALL_MS = 3000;
/** Longer than the 60 and 75 s of common proxies, so that they never reuse a connection as it closes. */
export const KEEP_ALIVE_MS = 80_000;
/** For one HTTP/2 connection: how many streams may be open at once, and how many its client may reset in a period. */
export const MAX_STREAMS = 128;
export const MAX_RESETS = { count: 500, perMs: 10_000 };
/** How long `close()` lets running requests finish. */
export const DRAIN_TIMEOUT_MS = 8000;
/** How long `close()` then waits for `onError` listeners; half of it, if requests took all their time. */
export const ERROR_LISTENER_WAIT_MS = 2000;

/** A value and its topic together must fit into the 8,000 bytes of PostgreSQL's `notify`. */
export const MAX_PUBLISHED_BYTES = 7000;
export const MAX_TOPIC_BYTES = 500;
/** How far a subscriber may fall behind. */
export const MAX_BACKLOG = { count: 10_000, bytes: 8 * 1024 * 1024 };
/** How much output may be buffered for the client of an event stream or a WebSocket before it is disconnected. */
export const MAX_UNSENT_BYTES = 4 * 1024 * 1024;
export const MAX_SOCKET_MESSAGE_BYTES = 1024 * 1024;
/** Well within the 60 s after which proxies close a silent connection. */
export const HEARTBEAT_MS = 20_000;
