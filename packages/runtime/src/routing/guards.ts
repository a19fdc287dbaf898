import { Context } from "../context.ts";
import { DydError, EXIT } from "../errors.ts";
import type { Exchange } from "../exchange.ts";
import { Frame } from "../render/frame.ts";
import { exit, isResponse } from "../response/answer.ts";
import type { Guard } from "./resource.ts";
import type { SiteGuard } from "./site.ts";

/** Resolves only if every guard passes. Anything doubtful, such as `return false`, refuses. */
export async function passGuards(exchange: Exchange, guards: readonly SiteGuard[]): Promise<void> {
  exchange.personal = true;
  for (const guard of guards) {
    const frame = new Frame(exchange, guard, undefined, undefined);
    const result = await (guard.run as Guard)(new Context(frame));
    if (exchange.answer) throw EXIT;
    if (isResponse(result)) exit(exchange, { kind: "response", response: result });
    if (result !== undefined || frame.takeOutput().length > 0) {
      const fault = result === undefined ? "wrote output" : `returned ${result === null ? null : `a ${typeof result}`}`;
      const message = `${guard.source} ${fault}. A guard passes by returning nothing, and refuses with ctx.error, ctx.redirect, ctx.json or a Response.`;
      throw new DydError("DYD_BAD_GUARD", message);
    }
  }
}
