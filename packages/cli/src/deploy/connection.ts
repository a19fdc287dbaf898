import { type ChildProcessWithoutNullStreams, execFile, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { UsageError } from "@dyd/host/internal/command-line";
import { failure } from "../command-line/outcome.ts";
import { commandLoop, escapeBytes } from "./shell.ts";

/** No terminal, which would change bytes; and a server that has gone silent is noticed in about a minute. */
const SSH_OPTIONS = ["-T", "-o", "RemoteCommand=none", "-o", "ServerAliveInterval=20"];
const KEPT_LINES = 20;

/** ssh has ended. The message is its last output. */
export class Disconnected extends Error {}

export function checkedDestination(destination: string): string {
  if (/^(?!-)[^\s\p{Cc}]+$/u.test(destination) && !destination.includes("@-")) return destination;
  throw new UsageError(
    `The destination cannot be ${JSON.stringify(destination)}. It takes host, user@host or ssh://user@host:port.`,
  );
}

/** The destination's host for a URL, once the user's configuration has resolved an alias. */
export async function hostOf(destination: string): Promise<string | undefined> {
  const { stdout } = await promisify(execFile)("ssh", ["-G", "--", destination]).catch(() => ({ stdout: "" }));
  const host = /^hostname (\S+)/m.exec(stdout)?.[1];
  return host?.includes(":") ? `[${host}]` : host;
}

/**
 * A shell on the server, through one run of the system's ssh. Scripts travel on standard input, so nothing in them shows in
 * a command line. A script answers by `say WORD [TEXT]`, which is told from banners and other output by a random token.
 */
export class Connection {
  readonly destination: string;
  readonly token = `dyd-${randomBytes(8).toString("hex")}`;
  /** Takes the lines that are not answers. Without it, the last of them are kept to explain a failure. */
  onOutput: ((line: string, stream: "stdout" | "stderr") => void) | undefined;
  private readonly ssh: ChildProcessWithoutNullStreams;
  private readonly answers: string[] = [];
  private output: string[] = [];
  private ending: Error | undefined;
  private wake = (): void => {};

  constructor(destination: string) {
    this.destination = destination;
    this.ssh = spawn("ssh", [...SSH_OPTIONS, "--", destination, commandLoop(this.token)]);
    this.ssh.stdin.on("error", () => {});
    for (const stream of ["stdout", "stderr"] as const)
      createInterface({ input: this.ssh[stream] }).on("line", (line) => this.receive(line, stream));
    this.ssh.on("error", ({ message }) =>
      this.end(failure("DYD_SSH", `dyd deploy needs OpenSSH's ssh on the PATH, and could not start it: ${message}`)),
    );
    this.ssh.on("close", () => this.end(new Disconnected(this.takeOutput())));
  }

  /** Starts a script. The one before must have read all of its input. */
  start(script: string): void {
    this.ssh.stdin.write(`${this.token} ${escapeBytes(`say() { echo "${this.token} $*"; }\n${script}`)}\n`);
  }

  /** Runs a script that says one thing, and resolves to that. */
  ask(script: string): Promise<string> {
    this.start(script);
    return this.answer();
  }

  async answer(): Promise<string> {
    for (;;) {
      const answer = this.answers.shift();
      if (answer !== undefined) return answer;
      if (this.ending) throw this.ending;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  /** Gives input to the running script. Resolves to whether ssh has taken it. */
  write(bytes: Uint8Array | string): Promise<boolean> {
    return new Promise((resolve) => this.ssh.stdin.write(bytes, (error) => resolve(!error)));
  }

  /** The lines since the last call, each on an indented line of its own, to follow a message. */
  takeOutput(): string {
    const lines = this.output;
    this.output = [];
    return lines.map((line) => `\n  ${line}`).join("");
  }

  /** Ends the shell's input, and waits until it has cleaned up. */
  async close(): Promise<void> {
    this.ssh.stdin.end();
    while (!this.ending) await this.answer().catch(() => {});
  }

  private receive(line: string, stream: "stdout" | "stderr"): void {
    const at = line.indexOf(`${this.token} `);
    if (at >= 0) {
      this.answers.push(line.slice(at + this.token.length + 1).trim());
      this.wake();
    } else if (this.onOutput) this.onOutput(line, stream);
    else if (line.trim()) this.output = [...this.output, line].slice(-KEPT_LINES);
  }

  private end(reason: Error): void {
    this.ending ??= reason;
    this.wake();
  }
}
