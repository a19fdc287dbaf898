const DEADLINE_MS = 10_000;

/** Rejects if `work` takes too long. The work is not stopped, and its result is dropped. */
export function withinDeadline<T>(what: string, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error(`${what} gave no answer in ${DEADLINE_MS / 1000} s.`)),
      DEADLINE_MS,
    );
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
