import { markValue } from "./escape/seams.ts";
import { type Context, copyContext, inText, isSameContext, newContext } from "./scan/context.ts";
import { scan } from "./scan/html.ts";
import { LATER } from "./scan/url.ts";

/** How a string or number may be written without consulting the scanner. */
export const Shortcut = { None: 0, Text: 1, UrlComponent: 2, UrlStart: 3 } as const;

/** A position in the output. States are interned, so they compare with `===`. Their members are private to this package. */
export interface State {
  readonly context: Context;
  readonly shortcut: number;
  isInterned: boolean;
  /** The state after a value, where all values that take the same path lead to the same one. */
  afterValue: State | undefined;
  /** Where the last scan from here ended. A loop usually ends there again, which saves building a key. */
  lastReached: State | undefined;
}

const MAX_STATES = 4096;
const states = new Map<string, State>();

/** The start of a document, and ordinary HTML content. */
export const TEXT: State = intern(newContext());

function intern(context: Context): State {
  const key = JSON.stringify(context);
  let state = states.get(key);
  if (!state) {
    if (states.size >= MAX_STATES) forgetStates();
    state = {
      context,
      shortcut: shortcutFor(context),
      isInterned: true,
      afterValue: undefined,
      lastReached: undefined,
    };
    states.set(key, state);
  }
  return state;
}

/** Only contrived markup fills the table. A forgotten state stays valid; pieces that cached it are scanned again. */
function forgetStates(): void {
  for (const [key, state] of states) {
    // Links between states would keep forgotten ones alive.
    state.afterValue = undefined;
    state.lastReached = undefined;
    state.isInterned = inText(state.context) && state.context.foreign.length <= 2;
    if (!state.isInterned) states.delete(key);
  }
}

function reach(from: State, context: Context): State {
  const last = from.lastReached;
  if (last?.isInterned && isSameContext(last.context, context)) return last;
  from.lastReached = intern(context);
  return from.lastReached;
}

function shortcutFor(context: Context): number {
  const { mode, language, url } = context;
  if (context.token || context.reference || context.dropsNewline || context.xml !== "no") return Shortcut.None;
  const isQuoted = context.attributeQuote !== "";
  if (language === "plain") return isQuoted || mode === "text" || mode === "rawText" ? Shortcut.Text : Shortcut.None;
  if (language !== "url" || !isQuoted) return Shortcut.None;
  return url === LATER ? Shortcut.UrlComponent : url === "" ? Shortcut.UrlStart : Shortcut.None;
}

/** Whether `state` is in ordinary element content, which includes that of `<svg>` and `<pre>`. */
export function isTextPosition(state: State): boolean {
  return inText(state.context);
}

export function stateAfterText(state: State, text: string): State {
  if (text === "") return state;
  const context = copyContext(state.context);
  scan(context, text);
  return reach(state, context);
}

export function stateAfterValue(state: State, escaped: string): State {
  const context = copyContext(state.context);
  scan(context, escaped);
  markValue(context);
  return reach(state, context);
}

/** For values that all leave the scanner where `sample` would. */
export function stateAfterValueLike(state: State, sample: string): State {
  state.afterValue ??= stateAfterValue(state, sample);
  return state.afterValue;
}

export function countStates(): number {
  return states.size;
}
