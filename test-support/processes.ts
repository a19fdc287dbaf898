import { spawn } from "node:child_process";
import { once } from "node:events";
import { afterAll } from "vitest";

const running = new Set();
afterAll(() => Promise.all([...running].map((started) => started.stop("SIGKILL"))));

export function launch(program, args, options = {}) {
  // Whether the slow log has something to say depends on the machine, so a test that wants it gives its own limit.
  const env = { DYD_SLOW: "1h", ...(options.env ?? process.env) };
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], ...options, env });
  const started = {
    child,
    stdout: "",
    stderr: "",
    exited: once(child, "close").then(([code, signal]) => {
      running.delete(started);
      return code ?? signal;
    }),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return started.exited;
    },
  };
  child.stdout.setEncoding("utf8").on("data", (text) => (started.stdout += text));
  // Whether a step is slow enough to show its progress depends on the machine.
  child.stderr.setEncoding("utf8").on("data", (text) => (started.stderr += text.replace(/^\w.*…\n/gm, "")));
  running.add(started);
  return started;
}

/** Runs a program to its end. */
export async function run(program, args, options) {
  const started = launch(program, args, options);
  const code = await started.exited;
  return { code, stdout: started.stdout, stderr: started.stderr };
}

/** The arguments that make Node run `source` as a module. */
export function script(source) {
  return [process.execPath, ["--input-type=module", "--eval", source]];
}
