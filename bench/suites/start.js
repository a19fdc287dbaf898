import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildBenchSite } from "../lib/contenders.js";
import { firstResponse, freePort, residentMemory, startPinned, stop, WORK } from "../lib/processes.js";
import { interleaved, printTable, ROUNDS, ratio, withSpread } from "../lib/rounds.js";

const BARE = `require("node:http").createServer((_, response) => response.end("Hello")).listen(process.env.PORT, "127.0.0.1")`;

export async function run() {
  // Both are copied, as in a deploy: how a file was written decides how much of it counts as resident.
  execFileSync("cp", [buildBenchSite(), join(WORK, "deployed")]);
  execFileSync("cp", [process.execPath, join(WORK, "node")]);
  writeFileSync(join(WORK, "bare.cjs"), BARE);
  const commands = { dyd: ["./deployed"], bare: ["./node", "bare.cjs"] };
  const measure = async (name) => {
    const PORT = await freePort();
    const start = performance.now();
    const child = startPinned(commands[name], { PORT, DYD_ADDR: `127.0.0.1:${PORT}` });
    await firstResponse(`http://127.0.0.1:${PORT}/hello`);
    const time = performance.now() - start;
    await sleep(300);
    const memory = residentMemory(child.pid);
    await stop(child);
    return [time, memory];
  };
  const results = await interleaved(["dyd", "bare"], measure, ROUNDS * 3);
  const rows = ["start to first response, ms", "idle memory, MB"].map((label, index) => {
    const [dyd, bare] = Object.values(results).map((rounds) => rounds.map((round) => round[index]));
    return [label, withSpread(dyd, 0), withSpread(bare, 0), ratio(dyd, bare)];
  });
  printTable("Starting", ["", "the executable", "a bare Node server", "dyd is"], rows);
}
