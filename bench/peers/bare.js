import { createServer } from "node:http";
import { helloPage, notesPage } from "./markup.js";
import { sortedNotes } from "./notes.js";

const REFERENCES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
const escaped = (text) => text.replace(/[&<>"']/g, (character) => REFERENCES[character]);

createServer((request, response) => {
  const [path, query] = request.url.split("?");
  const body =
    path === "/notes" ? notesPage(sortedNotes(), escaped) : helloPage(new URLSearchParams(query).get("name"), escaped);
  response.writeHead(200, { "Content-Type": "text/html; charset=utf-8", "Content-Length": Buffer.byteLength(body) });
  response.end(body);
}).listen(process.env.PORT, "127.0.0.1");
