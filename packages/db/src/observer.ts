import { SENDER, type Statement } from "./engine.ts";

/** Hears of the statements of every database in this process. It is never shown their values. */
export interface StatementObserver {
  /** Called with the time that a statement ran, without its wait for a connection. */
  ran?(text: string, ms: number): void;
  /** Called in the code that sends a statement to SQLite. The result comes back to `blocking`. */
  sent?(text: string): unknown;
  /** SQLite is about to hold this thread, until `unblocked` is called. */
  blocking?(text: string, sender: unknown): void;
  unblocked?(): void;
}

export const statementObserver: StatementObserver = {};

/** Runs a statement that holds this thread. */
export function observeBlocking<Mode>(
  { text, values, [SENDER]: sender }: Statement,
  prepared: { execute(values: unknown[], mode: Mode): unknown },
  mode: Mode,
): unknown {
  const start = performance.now();
  statementObserver.blocking?.(text, sender);
  try {
    return prepared.execute(values, mode);
  } finally {
    statementObserver.unblocked?.();
    statementObserver.ran?.(text, performance.now() - start);
  }
}
