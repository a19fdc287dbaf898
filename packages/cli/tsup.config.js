import { preset } from "../../scripts/tsup-preset.js";

export default preset({
  index: "src/index.ts",
  internal: "src/internal.ts",
  launch: "src/host/launch.ts",
  bin: "src/bin.ts",
  runner: "src/runner.ts",
});
