import type { App, Context } from "dyd";
import type { Library } from "../application/library.ts";
import { InvalidBook } from "../domain/book.ts";

export function bindBooks(app: App, library: Library): void {
  app.bind("/books", async (ctx) => {
    allow(ctx, ["GET", "HEAD", "POST"]);
    if (ctx.method !== "POST") ctx.json(await library.list());
    const book = await library.add(await ctx.request.json()).catch((error: unknown) => {
      if (error instanceof InvalidBook) refuse(ctx, 400, error.message);
      throw error;
    });
    ctx.response.headers.set("Location", `/books/${book.id}`);
    ctx.json(book, 201);
  });

  app.bind("/books/[id]", async (ctx) => {
    allow(ctx, ["GET", "HEAD"]);
    ctx.json((await library.find(ctx.params.id)) ?? refuse(ctx, 404, "There is no such book."));
  });
}

function allow(ctx: Context, methods: string[]): void {
  if (methods.includes(ctx.method)) return;
  ctx.response.headers.set("Allow", methods.join(", "));
  refuse(ctx, 405, `Use ${methods.join(" or ")}.`);
}

function refuse(ctx: Context, status: number, message: string): never {
  ctx.json({ status, message }, status);
}
