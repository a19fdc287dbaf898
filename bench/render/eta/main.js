import { fileURLToPath } from "node:url";
import { Eta } from "eta";
import { measure, rows } from "../measure.js";

const eta = new Eta({ views: fileURLToPath(new URL(".", import.meta.url)), cache: true });

await measure(() => {
  const page = eta.render(process.env.PAGE, { rows });
  return Buffer.byteLength(page) && page;
});
