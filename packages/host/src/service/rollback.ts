import type { Layout } from "./layout.ts";

/** Returns to the version before. */
export async function rollback({ name }: Layout): Promise<void> {
  throw new Error(`${name} has no version before this one.`);
}
