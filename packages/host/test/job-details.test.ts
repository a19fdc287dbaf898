import { openDatabase } from "@dyd/db";
import { job, openQueue } from "@dyd/jobs";
import { expect, onTestFinished, test } from "vitest";
import { deferred } from "../../../test-support/deferred.ts";
import { ENGINES, newDatabase } from "../../../test-support/engines.ts";
import { runDataCommand } from "../src/internal.ts";

async function setUp(engine, ...jobs) {
  const location = await newDatabase(engine);
  const db = openDatabase(location);
  const queue = openQueue(db, { onError() {} });
  onTestFinished(() => queue.close().then(() => db.close()));
  for (const each of jobs) queue.add(each);
  const command = async (...operands) => {
    const lines = [];
    const invocation = { command: "jobs", operands: operands.map(String), flags: {} };
    await runDataCommand(invocation, { db: location }, [], (line) => lines.push(line));
    return lines.join("\n");
  };
  return { db, command };
}

test.each(ENGINES)("a failed job is listed by id, shown with its causes, and discarded: %s", async (engine) => {
  const long = "x".repeat(3000);
  const fail = () => {
    const refused = new Error("refused\x1b[2J\u202e");
    const error = new Error(long, { cause: new AggregateError([refused, "timed out"], "no route") });
    refused.cause = error;
    throw error;
  };
  const mail = job("mail", fail, { attempts: 1 });
  const { command } = await setUp(engine, mail);
  await mail.enqueue({ to: "a\u009b\u202eb" });
  await mail.enqueue(7n);
  await expect
    .poll(() => command())
    .toMatch(/mail +2 failed, the first at \S+; ids (?:2, 1|1, 2); last error: Error: x/);
  const shown = (await command("show", 1)).split("\n").map((line) => line.trim().replace(/ +/, " "));
  expect(shown).toEqual([
    "id 1",
    "name mail",
    "state failed",
    expect.stringMatching(/^failed at +\d{4}-/),
    "attempts 1",
    'payload {"to":"a\\u009b\\u202eb"}',
    `error Error: ${long}`,
    "caused by: AggregateError: no route",
    "caused by: Error: refused\\x1b[2J\\u202e",
    "caused by: timed out",
  ]);
  expect(await command("show", 2)).toMatch(/payload +7\n/);
  expect(await command("discard", 1)).toBe("discarded the failed job 1, mail");
  expect(await command()).toMatch(/1 failed, .*; id 2;/);
  await expect(command("show", 1)).rejects.toThrow("There is no job 1.");
});

test.each(ENGINES)("a waiting job is discarded, but neither a running one nor a schedule: %s", async (engine) => {
  const end = deferred();
  const slow = job("slow", () => end.promise);
  const nightly = job("nightly", () => {}, { cron: "0 0 29 2 *" });
  const { db, command } = await setUp(engine, slow, nightly);
  await expect(command("discard", 99)).rejects.toThrow("There is no job 99.");
  await slow.enqueue();
  await slow.enqueue(undefined, { delay: 3_600_000 });
  await expect.poll(() => command()).toMatch(/scheduled[\s\S]*1 running/);
  const rows = await db.all("select id from dyd_jobs order by name, state");
  const [id, running, waiting] = rows.map((row) => row.id);
  await expect(command("discard", running)).rejects.toThrow("is running");
  await expect(command("discard", id)).rejects.toThrow("is a schedule's next run");
  expect(await command("discard", waiting)).toBe(`discarded the waiting job ${waiting}, slow`);
  expect(await db.all("select name from dyd_jobs order by name")).toEqual([{ name: "nightly" }, { name: "slow" }]);
  for (const id of [[], ["slow"], ["1e3"], ["9".repeat(20)]])
    await expect(command("show", ...id)).rejects.toThrow("needs a job's id");
  end.resolve();
});
