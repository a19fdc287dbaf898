import { internalsOf } from "@dyd/db/internal";
import { type Exchange, maskSecrets, type ServerState } from "@dyd/runtime/internal";
import { currentFrames } from "../process/stack-traces.ts";
import { statementText } from "../slow/statement-text.ts";
import { type Board, CELLS, type Note, noteOf } from "./board.ts";

const MAX_URL_LENGTH = 900;
const MAX_STATEMENTS = 1000;
const BLOCKING_COMMANDS = ["execSync", "execFileSync", "spawnSync"] as const;
const TIMERS = ["setTimeout", "setInterval", "setImmediate"];

/** A request or a job's attempt. */
interface Work extends Note {
  readonly exchange: Exchange | undefined;
}

type Callback = (this: unknown, ...args: unknown[]) => unknown;

/** As a base class, it makes a subclass add its fields to `target`. */
class Extension {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: the only way to give another's object a private field
    return target;
  }
}

/** Marks a promise with its work. A property would show the request wherever the promise is logged, and a `WeakMap` is slow. */
class Mark extends Extension {
  readonly #work: Work;

  constructor(promise: object, work: Work) {
    super(promise);
    this.#work = work;
  }

  static on(promise: object): Work | undefined {
    return #work in promise ? promise.#work : undefined;
  }
}

/**
 * Keeps the board up to date with the request or job whose code is running, and with the native call that it is in.
 * Returns a function that gives the running request.
 *
 * `AsyncLocalStorage` cannot do this, since another thread cannot read it, and on Node 20 it costs more.
 */
export function trackWork(server: ServerState, board: Board): () => Exchange | undefined {
  let current: Work | undefined;
  const enter = (work: Work | undefined): void => {
    current = work;
    board.show(CELLS.work, work);
  };
  const runAs = <Result>(work: Work, code: (...args: unknown[]) => Result, ...args: unknown[]): Result => {
    const outer = current;
    enter(work);
    try {
      return code(...args);
    } finally {
      enter(outer);
    }
  };
  process.getBuiltinModule("node:v8").promiseHooks.createHook({
    init(promise) {
      if (current) new Mark(promise, current);
    },
    before: (promise) => enter(Mark.on(promise)),
    after: () => enter(undefined),
  });
  wrapCallbacks((callback) => {
    const work = current;
    if (!work) return callback;
    return function (this: unknown, ...args) {
      return runAs(work, () => callback.apply(this, args));
    };
  });
  // A request has many ticks, so their work goes along as an argument: closures would double the tracking's garbage.
  replace(process, "nextTick", (nextTick) => (callback, ...args) => {
    if (!current || typeof callback !== "function") return nextTick(callback, ...args);
    return nextTick(runAs, current, callback, ...args);
  });
  server.hooks.aroundRequest = (exchange, handle) => {
    const url = exchange.target.slice(0, MAX_URL_LENGTH);
    runAs(workOf(`${exchange.method} ${maskSecrets(url)}`, exchange), handle);
  };
  server.hooks.aroundJob = (name, id, start) => runAs(workOf(`The job ${name} (id ${id})`), start);

  const { observer } = internalsOf(server.stores.db);
  const describeStatement = statementNotes();
  observer.sent = (text) => {
    // The sender's frames are on the stack only now.
    describeStatement(text);
    return current;
  };
  observer.blocking = (text, sender) => {
    // A write runs later, in a group with those of other requests.
    board.show(CELLS.work, (sender as Work | undefined) ?? current);
    board.show(CELLS.call, describeStatement(text));
  };
  observer.unblocked = () => {
    board.show(CELLS.call, undefined);
    board.show(CELLS.work, current);
  };
  showBlockingCommands(board);
  process.getBuiltinModule("node:module").syncBuiltinESMExports();
  return () => current?.exchange;
}

function workOf(text: string, exchange?: Exchange): Work {
  return { text, slot: 0, stamp: -1, exchange };
}

/** Replaces a function of Node's with one that has the same name and properties, such as its form for `util.promisify`. */
function replace(owner: object, name: string, make: (original: Callback) => Callback): void {
  const original = Reflect.get(owner, name) as Callback;
  Reflect.set(owner, name, Object.defineProperties(make(original), Object.getOwnPropertyDescriptors(original)));
}

/** Passes the callback of each timer and microtask through `wrap`, since no promise leads to those. */
function wrapCallbacks(wrap: (callback: Callback) => Callback): void {
  const wrapping =
    (schedule: Callback): Callback =>
    (callback, ...rest) =>
      schedule(typeof callback === "function" ? wrap(callback as Callback) : callback, ...rest);
  const timers = process.getBuiltinModule("node:timers");
  for (const name of TIMERS) {
    const isShared = Reflect.get(timers, name) === Reflect.get(globalThis, name);
    replace(globalThis, name, wrapping);
    if (isShared) Reflect.set(timers, name, Reflect.get(globalThis, name));
  }
  replace(globalThis, "queueMicrotask", wrapping);
}

/** Reading the stack at each statement would be too slow, so a statement's place is the first one that sent its text. */
function statementNotes(): (text: string) => Note {
  const notes = new Map<string, Note>();
  return (text) => {
    const known = notes.get(text);
    if (known) return known;
    if (notes.size >= MAX_STATEMENTS) notes.clear();
    const [frame] = currentFrames().own;
    const note = noteOf(`in the statement ${statementText(text)}${frame ? `, first sent from ${frame}` : ""}`);
    notes.set(text, note);
    return note;
  };
}

/** The stack cannot be read while these wait, so it is read before. A command's arguments may be secret, and are left out. */
function showBlockingCommands(board: Board): void {
  const commands = process.getBuiltinModule("node:child_process");
  for (const name of BLOCKING_COMMANDS) {
    replace(commands, name, (original) => (...args) => {
      const [frame] = currentFrames().own;
      board.show(CELLS.call, noteOf(`in ${name}${frame ? ` at ${frame}` : ""}`));
      try {
        return original(...args);
      } finally {
        board.show(CELLS.call, undefined);
      }
    });
  }
}
