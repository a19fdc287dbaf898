import { preset } from "../../scripts/tsup-preset.js";

// The two builds run side by side, so neither may clean up after the other.
export default [
  preset(["src/index.ts", "src/internal.ts", "src/console/index.ts"], { clean: ["!thread.cjs"] }),
  preset({ thread: "src/thread.ts" }, { format: "cjs", clean: false }),
];
