// For dyd's other packages. Nothing here is covered by the compatibility promise.
export { through } from "./store.ts";
export { encode } from "./values.ts";
