import { preset } from "../../scripts/tsup-preset.js";

// The decoder has an entry of its own, so that an executable can read `.env` without carrying the parser.
export default preset(["src/index.ts", "src/internal.ts", "src/text/decode.ts"]);
