import { Database } from "bun:sqlite";
import { helloPage, notesPage } from "./markup.js";

const select = new Database(process.env.DB).query("select id, body from notes");
const page = (body) => new Response(body, { headers: { "Content-Type": "text/html; charset=utf-8" } });

Bun.serve({
  hostname: "127.0.0.1",
  routes: {
    "/hello": (request) => page(helloPage(new URL(request.url).searchParams.get("name"), Bun.escapeHTML)),
    "/notes": () =>
      page(
        notesPage(
          select.all().sort((a, b) => (a.body < b.body ? -1 : 1)),
          Bun.escapeHTML,
        ),
      ),
  },
});
