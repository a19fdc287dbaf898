// Runs the benchmarks named on the command line, or all but those of ten minutes, and prints a table for each.
import { availableParallelism, cpus, totalmem } from "node:os";

const LONG = ["soak", "tracker"];
const SUITES = [
  "page",
  "tls",
  "workers",
  "postgres",
  "stalls",
  "backups",
  "http",
  "route",
  "middleware",
  "watching",
  "render",
  "kv",
  "jobs",
  "live",
  "transfer",
  "start",
  "deploy",
  "scale",
  "check",
  "lsp",
  ...LONG,
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES.filter((name) => !LONG.includes(name));
const unknown = chosen.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from ${SUITES.join(", ")}.`);
if (availableParallelism() < 2) throw new Error("The server and the load need a core each.");

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
for (const name of chosen) await (await import(`./suites/${name}.js`)).run();
