import { startContender } from "../lib/contenders.js";
import { firstResponse, inBench, residentMemory, stop, wrk } from "../lib/processes.js";
import { printTable } from "../lib/rounds.js";

export async function run() {
  const { url, children } = await startContender("dyd");
  await firstResponse(`${url}/hello`);
  const minutes = Array.from({ length: 10 }, () => ({
    ...wrk(url, 60, ["--timeout", "10s", "-s", inBench("lib/mixed.lua")]),
    memory: residentMemory(children[0].pid),
  }));
  await stop(children[0]);
  printTable(
    "Ten minutes of mixed load",
    ["minute", ...minutes.map((_, index) => index + 1)],
    [
      ["resident, MB", ...minutes.map(({ memory }) => Math.round(memory))],
      ["thousand a second", ...minutes.map(({ rate }) => rate.toFixed(1))],
    ],
  );
}
