import { expect, test } from "vitest";
import { ANY_PORT, startServer } from "../../../test-support/servers.ts";
import { makeSite } from "./support/site.ts";

const main = (options = "") => `await startServer({ ${options} setup(app) {
  if (process.env.FAIL) throw new Error("no\\nstart");
  let heard = 0;
  process.on("SIGHUP", () => console.log("heard", ++heard));
  app.bind("/wait", async (ctx, write) => {
    console.log("waiting");
    await new Promise((done) => process.once("SIGHUP", done));
    write("whole");
  });
  app.bind("/stray", () => {
    Promise.reject(new Error("lost /a?token=hidden"));
    setImmediate(() => { throw new Error("thrown"); });
    process.emitWarning("careful");
  });
  app.bind("/exit", () => process.exit(3));
} });`;
const site = makeSite(main(), { ".env": "JAR=pear#42\n" });
const count = (text, part) => text.split(part).length - 1;
const entriesOf = (text) => text.match(/.+/g).map((line) => JSON.parse(line));

test.each([
  [1, "the process"],
  [2, "the process"],
  [2, "the group"],
])("with %d workers, SIGHUP to %s cuts no request, and the site hears it", async (workers, target) => {
  const args = ["server.mjs", ...ANY_PORT, "--workers", String(workers)];
  const server = await startServer(process.execPath, args, { cwd: site.home, env: {}, detached: true });
  for (const round of [1, 2]) {
    const answer = server.text("/wait");
    await expect.poll(() => count(server.stdout, "waiting")).toBe(round);
    // The second goes to the process, and so comes after any echo of the first.
    process.kill(target === "the group" && round === 1 ? -server.child.pid : server.child.pid, "SIGHUP");
    expect(await answer).toBe("whole");
    await expect.poll(() => count(server.stdout, `heard ${round}`)).toBe(workers);
    await expect.poll(() => count(server.stderr, "SIGHUP received")).toBe(round);
  }
  expect(await server.stop()).toBe(0);
  expect(count(server.stdout, "heard")).toBe(2 * workers);
  expect(server.stderr).toMatch(/^notice: \.env:1: .*\n(?:dyd: SIGHUP.*\n){2}$/);
});

test("a server whose output has gone serves on, and stops cleanly", async () => {
  const server = await site.start(["--log", "text"]);
  const answer = server.text("/wait");
  await expect.poll(() => server.stdout).toContain("waiting");
  for (const stream of [server.child.stdout, server.child.stderr]) stream.destroy();
  server.child.kill("SIGHUP");
  expect([await answer, (await server.request("/stray")).status, await server.stop()]).toEqual(["whole", 200, 0]);
});

test.each([
  ["flag", site, ["--log", "json"]],
  ["option", makeSite(main('log: "json",')), []],
])("with the JSON log as a %s, every line but 'listening on' is JSON", async (_, site, args) => {
  const server = await site.start([...args, "--workers", "2", "--backup-to", "backups", "--db", "a.db"]);
  await server.text("/stray");
  await expect.poll(() => server.stderr).toContain("thrown");
  await server.text("/exit").catch(() => {});
  await expect.poll(() => server.stderr).toContain("starting another");
  await server.stop();
  expect(entriesOf(server.stdout.replace(/^listening on .*/m, "")).length).toBeGreaterThan(0);
  expect(entriesOf(server.stderr).map(({ level, message }) => `${level} ${message}`)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^error unhandled rejection: .*lost \/a\?token=\*{3}\n/),
      expect.stringMatching(/^error uncaught exception: .*thrown/),
      "warn Warning: careful",
    ]),
  );
});

test("a start that fails says why in JSON too", async () => {
  const { stderr } = await site.run("--log", ["json"], { FAIL: "1" });
  expect(entriesOf(stderr).at(-1)).toMatchObject({ level: "error", message: expect.stringContaining("no\nstart") });
});
