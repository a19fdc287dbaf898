import { main } from "./main.ts";

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", () => {});

const exitCode = await main(process.argv.slice(2), process);
if (exitCode !== undefined) process.exitCode = exitCode;
