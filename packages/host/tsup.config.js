import { preset } from "../../scripts/tsup-preset.js";

export default preset([
  "src/index.ts",
  "src/internal.ts",
  "src/carried/bootstrap.ts",
  "src/command-line/index.ts",
  "src/backups/thread/main.ts",
  "src/service/main.ts",
]);
