import { mendSeam } from "./escape/seams.ts";
import { type State, stateAfterText } from "./state.ts";

interface Transition {
  start: State | undefined;
  end: State | undefined;
  /** What to write: the source, but for a mended seam. */
  text: string;
}

/** A piece of trusted text, with the transition that it made last and a few that it made before. */
export interface Literal extends Transition {
  readonly source: string;
  earlier: Map<State, Transition> | undefined;
}

const MAX_TRANSITIONS = 16;

/** Wraps a piece of page text. It is scanned when first written. */
export function literal(text: string): Literal {
  return { start: undefined, end: undefined, text, source: text, earlier: undefined };
}

/** Makes the piece's current transition the one that leaves `state`. */
export function startAt(piece: Literal, state: State): void {
  if (piece.start) {
    piece.earlier ??= new Map();
    if (piece.earlier.size > MAX_TRANSITIONS) piece.earlier.clear();
    if (!piece.earlier.has(piece.start)) {
      piece.earlier.set(piece.start, { start: piece.start, end: piece.end, text: piece.text });
    }
  }
  const known = piece.earlier?.get(state);
  piece.text = known?.text ?? mendSeam(state.context, piece.source);
  piece.end = known?.end ?? stateAfterText(state, piece.text);
  piece.start = state;
}
