/** Runs `work` on `width` items at a time. After a failure it starts no more, and rejects once the rest have ended. */
export async function inParallel<T>(
  items: Iterable<T>,
  width: number,
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const queue = items[Symbol.iterator]();
  const errors: unknown[] = [];
  async function drain(): Promise<void> {
    try {
      for (let next = queue.next(); !next.done && errors.length === 0; next = queue.next()) await work(next.value);
    } catch (error) {
      errors.push(error);
    }
  }
  await Promise.all(Array.from({ length: width }, drain));
  if (errors.length > 0) throw errors[0];
}

/** An upload holds up to 8 MiB. */
export const TRANSFER_WIDTH = 3;
