// For tests that start processes, build executables or wait for a database.
export default { test: { testTimeout: 120_000, hookTimeout: 180_000, expect: { poll: { timeout: 15_000 } } } };
