/** Set only for a start that `install` watches: the path of its socket, a space, and a secret. */
export const TRIAL_VARIABLE = "DYD_INTERNAL_TRIAL";
/** Makes `restore FILE --db DATABASE` put that copy back, without loading the site. */
export const UNDO_VARIABLE = "DYD_INTERNAL_UNDO";
/** Asks the old version to end its jobs. A process that does not know this signal ignores it. */
export const STOP_JOBS_SIGNAL = "SIGURG";

/** A SQLite database, and its copy from before an attempt's migrations. */
export interface DatabaseCopy {
  database: string;
  copy: string;
}

/**
 * What a starting version tells `install`, as lines of JSON. It waits for the line "go" after each, and answers the line
 * "ping". Two versions of dyd meet here in a rollback, so steps may be added but never changed.
 */
export type TrialMessage =
  | { step: "hello"; secret: string; timeout: string | undefined }
  /** Work on the database begins, which may rightly take long. */
  | { step: "migrating" }
  /** Stops the old version. With `alone`, the answer waits until that has ended. */
  | { step: "take-over"; alone: boolean }
  | ({ step: "copied" } & DatabaseCopy)
  /** `unknown` are the database's migrations that this version lacks. */
  | { step: "migrated"; applied: string[]; unknown: string[]; engine: string }
  /** The point of no return: after the answer, it takes requests and jobs. */
  | { step: "ready" }
  | { step: "listening" }
  /** main.ts has run to its end. */
  | { step: "loaded" }
  | { step: "pong" };
