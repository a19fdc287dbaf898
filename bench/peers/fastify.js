import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import { Eta } from "eta";
import Fastify from "fastify";
import { sortedNotes } from "./notes.js";

// Eta is called directly, which is faster than through @fastify/view.
const eta = new Eta({ views: fileURLToPath(new URL("views", import.meta.url)), cache: true });
const page = (reply, view, data) => void reply.type("text/html; charset=utf-8").send(eta.render(view, data));

const app = Fastify();
app.register(fastifyStatic, { root: process.cwd() });
app.get("/hello", (request, reply) => page(reply, "hello", { name: request.query.name ?? "world" }));
app.get("/notes", (_request, reply) => page(reply, "notes", { notes: sortedNotes() }));
await app.listen({ port: process.env.PORT, host: "127.0.0.1" });
