/** A failure with a stable code, whose message names the cause. Errors in SQL keep the engine's own code. */
export class DbError extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

export function closedError(): DbError {
  return new DbError("DYD_DB_CLOSED", "The database has been closed.");
}

/** Throws a copy whose stack leads to the code that awaits it. The original was made in a timer, and may be shared. */
export function rethrowForCaller(error: unknown): never {
  if (!(error instanceof Error)) throw error;
  throw Object.assign(new DbError("", error.message), error);
}
