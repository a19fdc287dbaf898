// Later deploys of the tracker, to systemd in a container. It needs what the install tests need, root included.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inBench, WORK } from "../lib/processes.js";
import { printTable, withSpread } from "../lib/rounds.js";

export async function run() {
  const RESULTS = join(WORK, "deploys.json");
  // The container is the install tests' own, which only Vitest can load.
  execFileSync("npx", ["vitest", "run", "--root", inBench("lib/deploy")], {
    env: { ...process.env, RESULTS },
    stdio: ["ignore", process.stderr, "inherit"],
  });
  const { first, idle, loaded, load } = JSON.parse(readFileSync(RESULTS, "utf8"));
  const row = (label, deploys) => [
    label,
    ...["seconds", "megabytes"].map((name) => withSpread(deploys.map((deploy) => deploy[name]))),
  ];
  printTable(
    "Deploying the tracker",
    ["", "until it answers, s", "sent, MB"],
    [row("the first deploy", [first]), row("a later one", idle), row("a later one, under load", loaded)],
  );
  printTable(
    "Requests meanwhile",
    ["", "answered", "failed", "longest wait, ms"],
    Object.entries(load).map(([name, { answered, failures, longest }]) => [
      name,
      answered,
      failures.length,
      Math.round(longest),
    ]),
  );
  const failures = Object.values(load).flatMap(({ failures }) => failures);
  if (failures.length > 0) throw new Error(`Requests failed: ${[...new Set(failures)].join(", ")}.`);
}
