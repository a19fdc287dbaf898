import type { Context } from "dyd";

export default async function requireAdmin(ctx: Context): Promise<void> {
  if (!(await ctx.session()).get("admin")) ctx.redirect("/sign-in");
}
