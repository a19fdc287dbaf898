import { CONTENDERS, startContender } from "../lib/contenders.js";
import { firstResponse, residentMemory, stop, wrk } from "../lib/processes.js";
import { interleaved, median, printTable, ratio, sameContent, withSpread } from "../lib/rounds.js";

const SECONDS = 3;

export async function run() {
  const names = Object.keys(CONTENDERS).filter(
    (name) => name === "dyd" || new RegExp(process.env.PEERS ?? "", "i").test(name),
  );
  const servers = {};
  for (const name of names) servers[name] = await startContender(name);
  // A transaction turns AsyncLocalStorage on, and a real site has run one.
  await firstResponse(`${servers.dyd.url}/mixed`);

  for (const [title, path, contenders] of [
    ["A small page that reads one query value", "/hello?name=%3Cyou%3E", names],
    ["Twelve SQLite rows, sorted and escaped", "/notes", names],
    ["A 20 KB static file", "/style.css", names.filter((name) => /dyd|Fastify/.test(name))],
  ]) {
    const pages = contenders.map(async (name) => [name, await firstResponse(servers[name].url + path)]);
    sameContent(Object.fromEntries(await Promise.all(pages)));
    const results = await interleaved(contenders, (name) => wrk(servers[name].url + path, SECONDS));
    const rates = (name) => results[name].map(({ rate }) => rate);
    const rows = contenders.map((name) => [
      path === "/style.css" ? name.replace("Fastify + Eta", "@fastify/static") : name,
      withSpread(rates(name)),
      ratio(rates("dyd"), rates(name)),
      median(results[name].map(({ p99 }) => p99)).toFixed(1),
      Math.round(servers[name].children.reduce((sum, { pid }) => sum + residentMemory(pid), 0)),
    ]);
    printTable(title, ["", "thousand a second", "dyd is", "p99, ms", "resident, MB"], rows);
  }
  await Promise.all(Object.values(servers).flatMap(({ children }) => children.map(stop)));
}
