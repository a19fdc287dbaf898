import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { hasBrowser, openBrowser } from "../../test-support/browser.ts";
import { ENGINES, hasPostgres, newDatabase } from "../../test-support/engines.ts";
import { writeFiles } from "../../test-support/folder.ts";
import { copyOf, serve } from "./example.ts";

const PASSWORD = "correct horse";

function withPassword() {
  const cwd = copyOf("waitlist");
  const options = { cwd, input: `${PASSWORD}\n`, stdio: "pipe" };
  writeFiles(cwd, { ".env": execFileSync(process.execPath, ["tools_/hash-password.js"], options) });
  return cwd;
}

const post = (server, path, fields) => server.request(path, { method: "POST", body: new URLSearchParams(fields) });

async function signIn(server) {
  const response = await post(server, "/sign-in", { password: PASSWORD });
  return { headers: { cookie: response.headers.get("set-cookie").split(";")[0] } };
}

describe.each(ENGINES)("on %s", (engine) => {
  test("validates, limits the rate, and exports cells as text", async () => {
    const server = await serve(withPassword(), ["--db", await newDatabase(engine)]);
    const invalid = await post(server, "/", { name: `"<x>`, email: "nobody" });
    expect([invalid.status, await invalid.text()]).toEqual([
      422,
      expect.stringMatching(/&lt;x&gt;[\s\S]*Give an address/),
    ]);
    const statuses = [];
    for (let attempt = 0; attempt < 11; attempt++)
      statuses.push((await post(server, "/", { name: `=1+"2"`, email: "A@example.com" })).status);
    expect(statuses).toEqual([...Array(10).fill(303), 429]);
    expect((await server.request("/admin/signups.csv")).headers.get("location")).toBe("/sign-in");
    expect((await post(server, "/sign-in", { password: "wrong" })).status).toBe(401);
    expect(await server.text("/admin/signups.csv", await signIn(server))).toMatch(
      /"Joined"\r\n"'=1\+""2""","a@example.com","\d{4}[^\n]*\n$/,
    );
  });
});

test.runIf(hasPostgres)(
  "two servers on one PostgreSQL share a sign-in, and killing one loses no acknowledged write",
  async () => {
    const args = ["--db", await newDatabase("postgres"), "--trust-proxy", "loopback"];
    const [doomed, survivor] = await Promise.all([serve(withPassword(), args), serve(withPassword(), args)]);
    const signedIn = await signIn(doomed);
    const acknowledged = [];
    let count = 0;
    const clients = [1, 2, 3, 4, 5, 6].map(async () => {
      while (count < 5000) {
        const email = `${++count}@example.com`;
        const headers = { "x-forwarded-for": `2001:db8::${count}` };
        const response = await doomed.request("/", {
          method: "POST",
          headers,
          body: new URLSearchParams({ name: "n", email }),
        });
        if (response.status === 303 && acknowledged.push(email) === 100) doomed.stop("SIGKILL");
      }
    });
    expect((await Promise.allSettled(clients)).map(({ status }) => status)).toEqual(Array(6).fill("rejected"));
    const csv = await survivor.text("/admin/signups.csv", signedIn);
    expect(acknowledged.filter((email) => !csv.includes(`"${email}"`))).toEqual([]);
  },
);

test("has no built-in password", async () => {
  expect((await post(await serve(copyOf("waitlist")), "/sign-in", { password: "" })).status).toBe(503);
});

test.runIf(hasBrowser)("in a browser on a phone: join, sign in, see the list, sign out", async () => {
  const { url } = await serve(withPassword());
  const page = await (await openBrowser({ viewport: { width: 360, height: 700 } })).newPage();
  await page.goto(url);
  await page.getByLabel("Name").fill("<b>Visitor</b>");
  await page.getByLabel("Email").fill(`${"long".repeat(15)}@example.com`);
  await page.getByRole("button").click();
  await page.waitForURL("**/thanks");
  await page.goto(`${url}/admin/`);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button").click();
  expect(await page.locator("td").first().textContent()).toBe("<b>Visitor</b>");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  await page.getByText("Sign out").click();
  await page.waitForURL("**/sign-in");
  await page.goto(`${url}/admin/`);
  expect(page.url()).toBe(`${url}/sign-in`);
});
