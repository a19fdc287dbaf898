import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { program, siteOf } from "./support/site.ts";
import { backupsIn, makeData, makePlace } from "./support/stored-files.ts";

const FILES = 100;
const WAIT = { timeout: 30_000 };
const SOURCE = program(`let steps = 0;
const count = (_id, type) => void (/^(FSREQ|HTTPCLIENT|Immediate)/.test(type) && steps++);
process.getBuiltinModule("node:async_hooks").createHook({ init: count }).enable();
await startServer({ setup(app) {
  app.onError((error) => console.log("heard", error.code, error.message));
  app.bind("/", (_ctx, write) => write("%d", steps));
} });`);
const site = siteOf(SOURCE);

async function prepare(kind, count) {
  const place = await makePlace(kind);
  const data = makeData(place);
  await data.change(Object.fromEntries(Array.from({ length: count }, (_, index) => [index, `text ${index}`])));
  return { place, data, start: (on = site) => on.start([...data.flags, "--backup-to", place.path], place.env) };
}

test.each(["folder", "S3"])(
  "a scheduled backup to a %s takes no step for each file on the server's thread",
  async (kind) => {
    const server = await (await prepare(kind, FILES)).start();
    await expect.poll(() => server.stdout, WAIT).toContain(`${FILES} of them new`);
    expect(Number(await server.text("/"))).toBeLessThan(FILES);
  },
);

test("a program without the thread's script still makes its backups", async () => {
  const broken = siteOf(SOURCE.replace("backup-thread.mjs", "missing.mjs"));
  const server = await (await prepare("folder", 2)).start(broken);
  await expect.poll(() => server.stdout, WAIT).toContain("2 of them new");
  expect(server.stderr).toBe("");
});

test.each([
  ["objects/30", "no header", /heard DYD_FILE_FORMAT .*30 is not a stored file/],
  [".dyd-files", "2\n", /heard DYD_FILE_FORMAT .*in a newer format/],
])("an error about %s keeps its code and message", async (name, text, heard) => {
  const { data, start } = await prepare("folder", 2);
  writeFileSync(join(data.folder, name), text);
  const server = await start();
  await expect.poll(() => server.stdout, WAIT).toMatch(heard);
});

test("a stop while files are uploaded is quiet and lists no backup, and the next start clears up", async () => {
  const { place, data, start } = await prepare("S3", FILES);
  const starting = start();
  await new Promise((resolve) => {
    place.s3.intercept = ({ method, path }) => void (method === "PUT" && /versions/.test(path) && resolve());
  });
  const server = await starting;
  await server.stop();
  expect([await server.exited, server.stderr, backupsIn(place)]).toEqual([0, "", []]);
  expect(await data.run(["backup", place.path])).toMatchObject({ code: 0, stderr: "" });
  expect([place.names("stored-files/runs"), readdirSync(join(data.folder, "unfinished"))]).toEqual([[], []]);
});
