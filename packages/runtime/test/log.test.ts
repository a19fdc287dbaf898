import { expect, onTestFinished, test, vi } from "vitest";
import { serving } from "./serving.ts";

const ROUTES = {
  "/": (ctx) => ctx.json(null, 201),
  "/fail": (ctx) => Promise.reject(ctx.query.get("why")),
};

/** `lines()` is the request log. */
async function servingLogged(options) {
  const written = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  onTestFinished(() => written.mockRestore());
  return { ...(await serving(ROUTES, options)), lines: () => written.mock.calls.map(([line]) => line) };
}

test("the request log is off by default", async () => {
  const { app, text, lines } = await servingLogged({});
  await text("/");
  await app.close();
  expect(lines()).toEqual([]);
});

test("the text log has a line for each request, and a visitor's text cannot forge one or steer a terminal", async () => {
  const { text, lines, errors } = await servingLogged({ log: "text" });
  await text("/?a=1");
  await expect
    .poll(lines)
    .toEqual([expect.stringMatching(/^\d{4}-\S+Z 127\.0\.0\.1 GET \/\?a=1 201 [\d.]+ms [\w-]{36}\n$/)]);
  await text("/fail?why=a%1B%0D%0Ab");
  expect(errors()).toMatch(/^GET \/fail\?why=a%1B%0D%0Ab: a\\x1b\\x0d \[[\w-]{36}\]\n {2}b\n$/);
});

test("the JSON log has one object a line, for requests and errors", async () => {
  const { text, lines, errors } = await servingLogged({ log: "json" });
  const asked = { time: expect.any(String), method: "GET", url: "/fail?why=a%0Ab", requestId: expect.any(String) };
  await text(asked.url);
  await expect
    .poll(() => lines().map((line) => JSON.parse(line)))
    .toEqual([{ ...asked, ip: "127.0.0.1", status: 500, ms: expect.any(Number) }]);
  expect(errors()).toMatch(/^.+\n$/);
  expect(JSON.parse(errors())).toEqual({ ...asked, level: "error", message: "a\nb" });
});

test.each([
  ["token=abc&page=2", "token=***&page=2"],
  ["code=a&key=b&password=c'd;e&secret=f&signature=g%26h", "code=***&key=***&password=***&secret=***&signature=***"],
  ["access_token=a&apiKey=b&X-Amz-Signature=c&keyId=d", "access_token=***&apiKey=***&X-Amz-Signature=***&keyId=***"],
  ["TOKEN=a&TOKEN=b&%74oken=c&user%5Bpassword%5D=d", "TOKEN=***&TOKEN=***&%74oken=***&user%5Bpassword%5D=***"],
  ["next=/a?token=b&c=1", "next=/a?token=***&c=1"],
  ["next=%2Fa%3Ftoken%3Db%2526c%26d%3D1&e=2", "next=%2Fa%3Ftoken%3D***%26d%3D1&e=2"],
  ["next=%2Fin%3Fnext%3D%252Fa%253Fkey%253Db", "next=%2Fin%3Fnext%3D%252Fa%253Fkey%253D***"],
  ["zipcode=1&billingZipCode=2&country_code=3&monkey=4", "zipcode=1&billingZipCode=2&country_code=3&monkey=4"],
  ["authcode=a&apikey=b&zipcode_token=c&ToKeN=d", "authcode=***&apikey=***&zipcode_token=***&ToKeN=***"],
  ["keyword=a&q=token&design=b&token=&%=%", "keyword=a&q=token&design=b&token=&%=%"],
])("the query %s is logged as %s", async (query, logged) => {
  for (const log of ["text", "json"]) {
    const { status, lines, errors } = await servingLogged({ log });
    await status(`/fail?${query}&why=x`);
    await expect.poll(() => lines().at(-1)).toContain(`/fail?${logged}&why=x${log === "text" ? " 500" : '"'}`);
    expect(errors()).toContain(`/fail?${logged}&why=x${log === "text" ? ": x" : '"'}`);
  }
});

test.each(["text", "json"])("the %s log masks the URLs in an error, and keeps the words around them", async (log) => {
  const { server, errors } = await serving({}, { log });
  const cause = new URL("https://api.example/a?key=hidden");
  server.log.error(new Error(`Cannot get "https://me:hidden@api.example/?token=hidden": refused`, { cause }));
  server.log.error("why", { method: "GET", target: "/a?token=hidden" });
  expect(errors()).not.toContain("hidden");
  expect(errors()).toMatch(/me:\*{3}@api.example\/\?token=\*{3}\\?": refused/);
  expect(errors()).toMatch(/token=\*{3}(?:: |","message":")why/);
});
