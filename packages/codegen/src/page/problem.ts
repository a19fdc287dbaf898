/** A mistake in a page, before its line and column are worked out. */
export interface Problem {
  /** In the page's source. */
  offset: number;
  code: string;
  message: string;
}

/** Thrown where a mistake makes the rest of the page meaningless. `compilePage` turns it into a diagnostic. */
export class FatalProblem extends Error {
  readonly problem: Problem;

  constructor(offset: number, code: string, message: string) {
    super(message);
    this.problem = { offset, code, message };
  }
}
