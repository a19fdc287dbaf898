import { fileURLToPath } from "node:url";
import express from "express";
import { sortedNotes } from "./notes.js";

const app = express();
app.set("views", fileURLToPath(new URL("views", import.meta.url))).set("view engine", "ejs");
app.get("/hello", (request, response) => response.render("hello", { name: request.query.name ?? "world" }));
app.get("/notes", (_request, response) => response.render("notes", { notes: sortedNotes() }));
app.listen(process.env.PORT, "127.0.0.1");
