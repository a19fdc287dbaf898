import { statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { makeFolder, writeFiles } from "../../../test-support/folder.ts";
import { deploy, TARGETS } from "../../../test-support/servers.ts";

const CSS = "p { color: red }\n".repeat(500);
const VIDEO = Buffer.alloc(3_000_000, "0123456789");

describe.each(TARGETS)("%s", (target) => {
  let server;
  beforeAll(async () => {
    const folder = makeFolder({ "a.css": CSS, "a.mp4": VIDEO, "long.html": `<?= "text ".repeat(5000) ?>` });
    server = await (await deploy(target, folder)).start();
  });
  const get = async (path, headers = {}, method = "GET") => {
    const response = await server.request(path, { method, headers: { "accept-encoding": "identity", ...headers } });
    return { ...Object.fromEntries(response.headers), status: response.status, body: await response.text() };
  };

  test("type, nosniff, HEAD, 304 and 405", async () => {
    const { etag, ...whole } = await get("/a.css");
    expect(whole).toMatchObject({
      body: CSS,
      "content-type": "text/css; charset=utf-8",
      "x-content-type-options": "nosniff",
    });
    expect(await get("/a.css", {}, "HEAD")).toMatchObject({ etag, body: "", "content-length": String(CSS.length) });
    expect(await get("/a.css", { "if-none-match": `"other", W/${etag}` })).toMatchObject({ status: 304, etag });
    expect(await get("/a.css", {}, "DELETE")).toMatchObject({ status: 405, allow: "GET, HEAD" });
  });

  test.each([
    ["gzip, br", "br"],
    ["br;q=0.5, gzip", "gzip"],
    ["br;q=0", undefined],
  ])("Accept-Encoding: %s", async (header, encoding) => {
    for (const [path, body] of [
      ["/a.css", CSS],
      ["/long", "text ".repeat(5000)],
    ]) {
      const response = await get(path, { "accept-encoding": header });
      expect([response["content-encoding"], response.vary, response.body]).toEqual([encoding, "Accept-Encoding", body]);
    }
    expect((await get("/a.mp4", { "accept-encoding": header }, "HEAD"))["content-encoding"]).toBeUndefined();
  });

  test("ranges and If-Range", async () => {
    const { etag } = await get("/a.mp4", {}, "HEAD");
    expect(await get("/a.mp4", { range: "bytes=2000001-2000003", "if-range": etag })).toMatchObject({
      status: 206,
      body: "123",
      "content-range": "bytes 2000001-2000003/3000000",
    });
    expect((await get("/a.mp4", { range: "bytes=-2" })).body).toBe("89");
    expect((await get("/a.mp4", { range: "bytes=0-1", "if-range": `"stale"` })).status).toBe(200);
    expect(await get("/a.mp4", { range: "bytes=3000000-" })).toMatchObject({
      status: 416,
      "content-range": "bytes */3000000",
    });
  });

  test("a file edited to the same size and time gets a new ETag", async () => {
    const folder = makeFolder({ "a.css": "a{}" });
    const etagOf = async (started) => (await started.request("/a.css")).headers.get("etag");
    const first = await (await deploy(target, folder)).start();
    const before = await etagOf(first);
    const { atime, mtime } = statSync(join(folder, "a.css"));
    writeFiles(folder, { "a.css": "b{}" });
    utimesSync(join(folder, "a.css"), atime, mtime);
    expect(await etagOf(target === "serve" ? first : await (await deploy(target, folder)).start())).not.toBe(before);
  });
});
