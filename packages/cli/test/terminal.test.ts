import { expect, test, vi } from "vitest";
import { COMMAND_NAMES } from "../src/command-line/commands.ts";
import { Terminal } from "../src/command-line/terminal.ts";
import { main } from "../src/main.ts";

function streams(isTTY = false, env = {}) {
  const written = [];
  const stream = { isTTY, write: (text) => written.push(text) };
  return { stdout: stream, stderr: stream, env, text: () => written.join("") };
}

test.each([
  [true, {}, true],
  [true, { NO_COLOR: "1" }, false],
  [false, {}, false],
])("on a terminal: %s, with %j, colour is %s", (isTTY, env, coloured) => {
  const output = streams(isTTY, env);
  new Terminal(output).report([{ severity: "error", code: "A", message: "b\x1b[2J" }]);
  expect(output.text().includes("\x1b")).toBe(coloured);
});

test("a step is named once it has taken a second", async () => {
  vi.useFakeTimers();
  const output = streams();
  const steps = [900, 1100].map((ms) =>
    new Terminal(output).step(`step of ${ms}`, () => new Promise((done) => setTimeout(done, ms))),
  );
  await vi.runAllTimersAsync();
  await Promise.all(steps);
  vi.useRealTimers();
  expect(output.text()).toBe("step of 1100…\n");
});

test.each(COMMAND_NAMES)("%s has help with an example", async (name) => {
  const output = streams();
  expect([await main([name, "--help"], output), output.text()]).toEqual([
    0,
    expect.stringContaining(`Example:\n  dyd ${name}`),
  ]);
});
