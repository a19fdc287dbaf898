// For dyd's other packages. Nothing here is covered by the compatibility promise.
export { adoptStore } from "./adopt.ts";
export { through } from "./store.ts";
export { encode } from "./values.ts";
