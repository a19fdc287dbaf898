import type { Diagnostic } from "@dyd/codegen";

/** `"running"` means that a server goes on after the command returns. A number is the exit code of a program that has explained itself. */
export type Outcome = "done" | "running" | number;

/** An error in the site or in running the command, reported as diagnostics with exit code 1. */
export class Failure extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}

export function failure(code: string, message: string, file?: string): Failure {
  return new Failure([{ severity: "error", code, message, file }]);
}
