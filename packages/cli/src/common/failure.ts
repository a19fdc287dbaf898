import type { Diagnostic } from "@dyd/codegen";

/** The command line is wrong: exit code 2. */
export class UsageError extends Error {
  readonly code = "DYD_USAGE";
}

/** The site or the run is wrong: exit code 1. */
export class Failure extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}

export function exitCodeFor(error: unknown): number {
  return /^DYD_(?:USAGE|BAD_SETTING|BAD_ADDRESS)$/.test(String((error as UsageError | undefined)?.code)) ? 2 : 1;
}

export function failure(code: string, message: string, file?: string): Failure {
  return new Failure([{ severity: "error", code, message, file }]);
}
