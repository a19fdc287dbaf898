/** Passes `found` on. Tests that need a missing tool are skipped with a word of why, except in CI, which fails. */
export function available(what, found) {
  if (found) return found;
  if (process.env.CI) throw new Error(`CI needs ${what}.`);
  console.warn(`Skipped the tests that need ${what}.`);
  return undefined;
}
