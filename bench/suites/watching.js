import { race } from "../lib/race.js";

export async function run() {
  await race("The signed-in page, with the slow log and the watchdog", "/issues", [
    "dyd",
    "dyd, --slow off",
    "dyd, --watchdog 3s",
  ]);
}
