import type { Diagnostic } from "@dyd/codegen";
import { diagnosticText, type Paint } from "@dyd/host/internal/command-line";

export interface Streams {
  stdout: { write(text: string): unknown };
  stderr: { write(text: string): unknown; isTTY?: boolean };
  env: Record<string, string | undefined>;
}

const COLOURS = { place: "1", error: "1;31", warning: "1;33", notice: "33", faint: "2", plain: "0" };
const SLOW_STEP_MS = 1000;

/** Results go to standard output; diagnostics and progress go to standard error. */
export class Terminal {
  verbose = false;
  private readonly streams: Streams;

  constructor(streams: Streams) {
    this.streams = streams;
  }

  print(text: string): void {
    this.streams.stdout.write(`${text}\n`);
  }

  warn(text: string): void {
    this.streams.stderr.write(`${text}\n`);
  }

  /** Shown only with `-v`. */
  detail(text: string): void {
    if (this.verbose) this.warn(text);
  }

  report(diagnostics: readonly Diagnostic[]): void {
    const { stderr, env } = this.streams;
    const coloured = stderr.isTTY && !env.NO_COLOR && env.TERM !== "dumb";
    const paint: Paint = (role, text) => {
      // File names and source lines may hold control characters.
      const inert = text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
      return coloured ? `\x1b[${COLOURS[role]}m${inert}\x1b[0m` : inert;
    };
    for (const diagnostic of diagnostics) this.warn(diagnosticText(diagnostic, paint));
  }

  /** Names a step, and shows how much of it is done: in place at a terminal, and elsewhere by a line for each quarter. */
  progress(name: string): { show(fraction: number): void; end(): void } {
    const { stderr, env } = this.streams;
    const inPlace = stderr.isTTY && env.TERM !== "dumb";
    const unit = inPlace ? 1 : 25;
    let shown = 0;
    stderr.write(inPlace ? name : `${name}\n`);
    return {
      show(fraction: number): void {
        const percent = Math.floor((fraction * 100) / unit) * unit;
        if (percent > shown) stderr.write(inPlace ? `\r${name}: ${percent}%` : `  ${percent}%\n`);
        shown = percent;
      },
      end(): void {
        if (inPlace) stderr.write("\n");
      },
    };
  }

  /** Runs a step, and names it with `-v` or once it has taken a second. */
  async step<Result>(name: string, work: () => Result | Promise<Result>): Promise<Result> {
    this.detail(name);
    const timer = this.verbose ? undefined : setTimeout(() => this.warn(`${name}…`), SLOW_STEP_MS);
    try {
      return await work();
    } finally {
      clearTimeout(timer);
    }
  }
}

/** `1 file`, `2 files`. */
export function pluralize(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
