import { openDatabase } from "@dyd/db";
import { expect, onTestFinished, test } from "vitest";
import { ENGINES, newDatabase } from "../../../test-support/engines.ts";
import { job, openQueue } from "../src/index.ts";
import { countJobs, discardJob, failedJobIds, findJob } from "../src/internal.ts";

test.each(ENGINES)("jobs are counted, found and discarded, and a long chain of causes is cut: %s", async (engine) => {
  const db = openDatabase(await newDatabase(engine));
  const queue = openQueue(db, { onError() {} });
  onTestFinished(() => queue.close().then(() => db.close()));
  expect(await countJobs(db)).toEqual({ waiting: 0, running: 0, scheduled: 0, failed: 0, late: 0 });
  const chain = (depth) => new Error("x".repeat(10_000), depth > 0 ? { cause: chain(depth - 1) } : {});
  const mail = job("mail", () => Promise.reject(chain(20)), { attempts: 1 });
  queue.add(mail);
  await mail.enqueue({ to: "a" });
  await expect.poll(() => failedJobIds(db, "mail", 5)).toEqual([1]);
  await db.run("insert into dyd_jobs (name, state, due, payload) values ('gone', 'waiting', 5, 'json:{')");
  expect(await countJobs(db)).toEqual({ waiting: 1, running: 0, scheduled: 0, failed: 1, late: 1 });

  const { payload, error } = await findJob(db, 1);
  expect([payload, error.match(/… and 7 more characters/g).length]).toEqual([{ to: "a" }, 10]);
  expect(error).toMatch(/\n… and more causes$/);
  expect(await discardJob(db, 2)).toMatchObject({ name: "gone", payload: "json:{" });
  await expect(findJob(db, 2)).rejects.toMatchObject({ code: "DYD_BAD_JOB" });
});
