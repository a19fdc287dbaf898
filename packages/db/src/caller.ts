import type { Requester } from "./requester.ts";

/**
 * One caller's own `last_insert_rowid()` and `changes()`. SQLite keeps them per connection, but all callers share one
 * connection. Undefined means unknown.
 */
export interface CallerState {
  lastId: number | bigint | undefined;
  changes: number | undefined;
  requester?: Requester | undefined;
}

export function newCallerState(): CallerState {
  return { lastId: undefined, changes: undefined };
}

/**
 * Tracks which caller is running on a shared handle. Writes are resolved one at a time, so the code that runs right
 * after one resolves belongs to the caller that sent it. AsyncLocalStorage could do this too, but slows every promise.
 */
export class CallerTracker {
  /** The caller whose code is running, if that is known. */
  current: CallerState | undefined;
  private resolvers: (() => void)[] = [];
  private next = 0;

  /** Sends a write for the current caller. `current` is unknown from then until the write resolves. */
  write<T>(send: (caller: CallerState) => Promise<T>): Promise<T> {
    const caller = this.current ? { ...this.current } : newCallerState();
    this.current = undefined;
    return this.resolveInOrder(caller, send(caller));
  }

  /** Restores the current caller when an asynchronous read resolves. */
  afterRead(result: unknown): unknown {
    return this.current && result instanceof Promise ? this.resolveInOrder(this.current, result) : result;
  }

  private resolveInOrder<T>(caller: CallerState, pending: Promise<T>): Promise<T> {
    return pending.then(
      (result) =>
        new Promise((resolve) => {
          const resolveCaller = (): void => {
            this.current = caller;
            resolve(result);
          };
          if (this.resolvers.push(resolveCaller) === 1) this.afterMicrotasks();
        }),
    );
  }

  /** A `nextTick` callback that is scheduled from a microtask runs only once the microtask queue is empty. */
  private readonly afterMicrotasks = (): void => process.nextTick(this.resolveNext);

  private readonly resolveNext = (): void => {
    const resolveCaller = this.resolvers[this.next++];
    if (resolveCaller) {
      resolveCaller();
      void Promise.resolve().then(this.afterMicrotasks);
    } else {
      this.current = undefined;
      this.resolvers = [];
      this.next = 0;
    }
  };
}
