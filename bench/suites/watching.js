// What the slow log and the watchdog cost. That is less than the machine drifts between rounds, so the servers run at once.
import { startContender } from "../lib/contenders.js";
import { processorTime, stop, wrk } from "../lib/processes.js";
import { median, printTable, ROUNDS, withSpread } from "../lib/rounds.js";

const NAMES = ["dyd, --slow off", "dyd", "dyd, --watchdog 3s"];
const SECONDS = 4;
const WARM_UP_SECONDS = 15;

/** Microseconds of processor time for each request. */
async function cost({ url, headers, children: [{ pid }] }, seconds) {
  const before = processorTime(pid);
  // Three cold servers on one core can take longer than the 2 s that wrk allows by default.
  const { count } = await wrk(`${url}/issues`, seconds, headers, ["--timeout", "20s"]);
  return (processorTime(pid) - before) / count;
}

export async function run() {
  const servers = [];
  for (const name of NAMES) servers.push(await startContender(name));
  const round = (seconds) => Promise.all(servers.map((server) => cost(server, seconds)));
  await round(WARM_UP_SECONDS);
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await round(SECONDS));
  await Promise.all(servers.flatMap(({ children }) => children.map(stop)));
  const costs = NAMES.map((_, index) => rounds.map((costs) => costs[index]));
  printTable(
    "The signed-in page, with the slow log and the watchdog",
    ["", "processor time for a request, µs", "of that with neither"],
    NAMES.map((name, index) => [
      name,
      withSpread(costs[index]),
      `${median(rounds.map((round) => round[index] / round[0])).toFixed(3)}×`,
    ]),
  );
}
