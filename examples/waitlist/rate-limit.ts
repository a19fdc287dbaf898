import type { Context } from "dyd";

const ATTEMPTS_PER_MINUTE = 10;

/** Counts an attempt from this address, and ends the request if there have been too many. */
export async function limitRate(ctx: Context, action: string): Promise<void> {
  if ((await ctx.kv.increment(`rate:${action}:${ctx.ip}`, 1, { ttl: 60_000 })) <= ATTEMPTS_PER_MINUTE) return;
  ctx.response.headers.set("Retry-After", "60");
  ctx.error(429, "Too many attempts. Try again in a minute.");
}
