import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { html } from "hono/html";
import { sortedNotes } from "./notes.js";

const app = new Hono();
app.get("/hello", (c) =>
  c.html(html`<!doctype html><title>Hello</title><h1>Hello, ${c.req.query("name") ?? "world"}!</h1>`),
);
app.get("/notes", (c) => {
  const rows = sortedNotes().map(({ id, body }) => html`<tr><td>${id}</td><td>${body}</td></tr>`);
  return c.html(html`<!doctype html><title>Notes</title><table>${rows}</table>`);
});
serve({ fetch: app.fetch, port: Number(process.env.PORT), hostname: "127.0.0.1" });
