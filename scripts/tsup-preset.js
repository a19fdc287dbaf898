/** Build options that every package shares. `tsc` writes the declarations. */
export function preset(entry, overrides = {}) {
  return { entry, format: "esm", target: "node20.19", clean: true, removeNodeProtocol: false, ...overrides };
}
