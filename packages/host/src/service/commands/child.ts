import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import type { Invocation } from "../../command-line/flags.ts";
import { HAND_OVER_VARIABLE } from "./installed.ts";
import type { Sandbox } from "./sandbox.ts";

const FORWARDED = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

export interface Outcome {
  code: number | null;
  signal: NodeJS.Signals | null;
  /** What the child wrote to descriptor 3. */
  answer: string;
}

/** Runs this executable in the sandbox, on the caller's own input and output. */
export async function runInSandbox(
  sandbox: Sandbox,
  invocation: Invocation,
  variables: Record<string, string>,
  awaitsAnswer: boolean,
): Promise<Outcome> {
  const [program = "", ...args] = [...sandbox.enter, process.execPath, ...wordsOf(invocation)];
  const { TERM, NO_COLOR, FORCE_COLOR } = process.env;
  const child = spawn(program, args, {
    env: {
      TERM,
      NO_COLOR,
      FORCE_COLOR,
      ...sandbox.env,
      ...variables,
      ...(awaitsAnswer && { [HAND_OVER_VARIABLE]: "1" }),
    },
    stdio: ["inherit", "inherit", "inherit", awaitsAnswer ? "pipe" : "ignore"],
    // In root's session, the site's code could type into root's terminal.
    detached: true,
  });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  const suspend = (): void => {
    child.kill("SIGSTOP");
    process.kill(process.pid, "SIGSTOP");
    child.kill("SIGCONT");
  };
  for (const signal of FORWARDED) process.on(signal, forward);
  process.on("SIGTSTP", suspend);
  try {
    const [[code, signal], answer] = await Promise.all([
      once(child, "exit"),
      awaitsAnswer ? text(child.stdio[3] as Readable) : "",
    ]);
    return { code, signal, answer };
  } finally {
    for (const signal of FORWARDED) process.off(signal, forward);
    process.off("SIGTSTP", suspend);
  }
}

function wordsOf({ command, operands, flags }: Invocation): string[] {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  return [command, ...given.map(([name, value]) => `--${name}=${value}`), "--", ...operands];
}
