// For dyd's other packages, apart from `/internal` so that no site loads it to start. It is not covered by the promise.

export { runStatement } from "./run.ts";
export type { Cell, ResultPart } from "./types.ts";
