/** The promise of an include. It notes whether anything waits for it: a failure that nothing sees fails the request. */
export class Inclusion implements Promise<void> {
  readonly [Symbol.toStringTag] = "Promise";
  /** Resolves either way. */
  readonly settled: Promise<void>;
  private readonly running: Promise<void>;
  private observed = false;
  private failure: { error: unknown } | undefined;

  constructor(running: Promise<void>) {
    this.running = running;
    this.settled = running.catch((error: unknown) => {
      this.failure = { error };
    });
  }

  throwIfUnseen(): void {
    if (this.failure && !this.observed) throw this.failure.error;
  }

  // biome-ignore lint/suspicious/noThenProperty: being awaited is what this class detects
  then<Value = void, Fallback = never>(
    onDone?: ((value: undefined) => Value | PromiseLike<Value>) | null,
    onFailure?: ((error: unknown) => Fallback | PromiseLike<Fallback>) | null,
  ): Promise<Value | Fallback> {
    this.observed = true;
    return (this.running as Promise<undefined>).then(onDone, onFailure);
  }

  catch<Fallback = never>(
    onFailure?: ((error: unknown) => Fallback | PromiseLike<Fallback>) | null,
  ): Promise<undefined | Fallback> {
    return this.then<undefined, Fallback>(null, onFailure);
  }

  finally(onSettled?: (() => void) | null): Promise<void> {
    return this.then().finally(onSettled);
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as PromiseLike<unknown>).then === "function";
}
