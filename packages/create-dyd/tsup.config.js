import { createRequire } from "node:module";
import { preset } from "../../scripts/tsup-preset.js";

const { version } = createRequire(import.meta.url)("dyd/package.json");

export default preset(["src/bin.ts"], { define: { DYD_VERSION: JSON.stringify(version) } });
