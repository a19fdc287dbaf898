import { buildSite, inBench, runPinned } from "../lib/processes.js";
import { interleaved, printTable, ratio, sameContent, withSpread } from "../lib/rounds.js";

export async function run() {
  const commands = { dyd: [buildSite(inBench("render/dyd"))], Eta: [process.execPath, inBench("render/eta/main.js")] };
  const rows = [];
  for (const [page, label] of [
    ["table", "a layout and two includes"],
    ["parts", "also an include for each row"],
    ["children", "an include with children for each row"],
  ]) {
    const results = await interleaved(["dyd", "Eta"], (name) =>
      JSON.parse(runPinned(["env", `PAGE=${page}`, ...commands[name]]).replace(/^listening.*\n.*/, "")),
    );
    sameContent({ dyd: results.dyd[0].page, Eta: results.Eta[0].page });
    const [dyd, eta] = Object.values(results).map((rounds) => rounds.map(({ rate }) => rate));
    rows.push([label, withSpread(dyd, 0), withSpread(eta, 0), ratio(dyd, eta)]);
  }
  printTable("Rendering 1,000 escaped rows, in pages a second", ["", "dyd", "Eta", "dyd is"], rows);
}
