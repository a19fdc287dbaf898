import { expect, test } from "vitest";
import { copyOf, serve } from "./example.ts";

test("hello greets by name", async () => {
  const server = await serve(copyOf("hello"));
  expect(await server.text("/?name=<b>")).toMatch(/<h1>Hello, &lt;b&gt;!<\/h1>\s+<p>This is request #1/);
});

test("include makes its menu from the site map, and marks the current page", async () => {
  const page = await (await serve(copyOf("include"))).text("/escaping");
  const items = [...page.matchAll(/<a href="(.*?)" class="w3-bar-item w3-button (.*?)">(.*?)</g)];
  expect(items.map((item) => item.slice(1))).toEqual([
    ["/index.html", "", "Home"],
    ["/escaping.html", "w3-black", "Escaping"],
    ["/pages.html", "", "Site map"],
  ]);
  expect(page).toContain("W3.CSS 4.10");
});

test("db keeps an entry as text", async () => {
  const server = await serve(copyOf("db"));
  const post = (fields) => server.request("/", { method: "POST", body: new URLSearchParams(fields) });
  expect([(await post({ name: "x" })).status, (await post({ name: "x", message: "');<i>" })).status]).toEqual([
    422, 303,
  ]);
  expect(await server.text("/")).toMatch(/<b>x<\/b>, [\d :-]+ UTC: (?:'|&#39;)\);&lt;i&gt;/);
});

test("kv counts visits, and lists the recent ones", async () => {
  const server = await serve(copyOf("kv"));
  await server.text("/");
  expect((await server.text("/")).match(/Visit \d|<li>\d{4}-/g)).toEqual([
    "Visit 2",
    expect.any(String),
    expect.any(String),
  ]);
});
