/** The work of one thread. `to` is the place of the backups, and `files` the `--files` setting. */
export type Task = { to: string; database: string } & (
  | { kind: "make"; series: string; hasLease: boolean; files: string | undefined }
  | { kind: "prune" }
);

/** What a thread is started with. */
export interface ThreadOptions {
  task: Task;
  /** The path by which this process loaded SQLite's addon. */
  addon: string;
}

/** An error loses its name and its own properties between threads, so it travels as these. */
export type PackedError = { message: string } & Record<string, unknown>;

export type FromThread =
  | { kind: "ready" }
  | { kind: "report"; line: string; error: PackedError | undefined }
  | { kind: "note"; line: string }
  | { kind: "snapshot"; draft: string }
  | { kind: "done"; made: string | undefined }
  | { kind: "failed"; error: PackedError };

export type ToThread = { kind: "begin" } | { kind: "stop" } | { kind: "snapshot"; error?: PackedError };

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, cause } = error;
  const own = Object.entries(error).filter(([, value]) => /^(?:string|number|boolean)$/.test(typeof value));
  return {
    ...Object.fromEntries(own),
    name,
    message,
    stack,
    ...(cause instanceof Error && { cause: packError(cause) }),
  };
}

export function unpackError({ name = "Error", message, stack, cause, ...own }: PackedError): Error {
  const error = new Error(message, cause ? { cause: unpackError(cause as PackedError) } : {});
  Object.defineProperty(error, "name", { value: name, writable: true, configurable: true });
  return Object.assign(error, own, stack ? { stack } : {});
}
