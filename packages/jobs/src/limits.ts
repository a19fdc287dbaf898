export const MAX_NAME_LENGTH = 200;
export const MAX_KEY_BYTES = 1024;
export const MAX_PAYLOAD_BYTES = 1024 * 1024;
export const MAX_JOB_NAMES = 1000;
/** About 24 days, the longest that a timer waits. */
export const MAX_TIMEOUT_MS = 2 ** 31 - 1;
export const MAX_DELAY_MS = 100 * 365 * 86_400_000;
/** Of a stored error, and of each of its causes. */
export const MAX_ERROR_LENGTH = 10_000;
export const MAX_ERROR_PARTS = 10;
export const FAILED_KEPT_MS = 30 * 86_400_000;

/**
 * How long a claim lasts without renewal. With the sweep interval and jitter, a dead process's job is retried in 30 s.
 */
export const LEASE_MS = 20_000;
export const SWEEP_MS = 2000;
export const RENEW_MS = 5000;
/** How long a process watches a lapsed lease go unrenewed before it believes the clock. Longer than one renewal takes. */
export const WATCH_MS = 9000;
/** How long a stored schedule has to be confirmed by a process that defines it, once another version disputes it. */
export const DISPUTE_MS = 5000;
/** A step back of the clock up to this size is waited out, so that a small correction repeats no run. */
export const CLOCK_SLACK_MS = 10_000;
/** How long a schedule or a job must be overdue before something is taken to be amiss. */
export const LATE_MS = 60_000;
/** How often to poll for jobs that other processes have enqueued. PostgreSQL also sends a notification. */
export const POLL_MS = { sqlite: 500, postgres: 2000 };
/** Short enough to fit into a server's shutdown, and into a restart under `dyd dev`. */
export const CLOSE_WAIT_MS = 4000;

/** 2 s, 8 s, 32 s and so on, up to an hour. */
export function retryDelay(attempt: number): number {
  return Math.min(2000 * 4 ** (attempt - 1), 3_600_000);
}
