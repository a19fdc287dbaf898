export default { test: { include: ["measure.js"], testTimeout: 1_200_000, hookTimeout: 600_000 } };
