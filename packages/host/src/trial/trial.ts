import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { printStartError } from "../process/output.ts";
import { TRIAL_VARIABLE, type TrialMessage } from "./messages.ts";

/** How long requests wait for the code after `await dydStart()`, which may never end. */
const LOAD_WAIT_MS = { usual: 400, migrated: 2000 };
/** Lets what that code left for the next moment fail too. */
const SETTLE_MS = { usual: 30, migrated: 120 };

/** A start that `install` watches. Until it agrees, the site takes no request and no job, so the start can be undone. */
export interface Trial {
  /** What lets the first worker take part. */
  variables: Record<string, string>;
  /** A folder that is needed only until the site serves. */
  leftover?: string;
  /** Resolves when `install` lets the start go on. */
  tell(message: TrialMessage): Promise<void>;
  /** Says that main.ts has run to its end. */
  markLoaded(): void;
  /** Resolves once the site may serve. */
  passed(): Promise<void>;
}

export async function joinTrial(): Promise<Trial> {
  const address = process.env[TRIAL_VARIABLE] ?? "";
  delete process.env[TRIAL_VARIABLE];
  const [path = "", secret = ""] = address.split(" ");
  const socket = connect(path).on("error", () => {});
  const waiting: (() => void)[] = [];
  const tell = (message: TrialMessage): Promise<void> =>
    new Promise((resolve) => {
      waiting.push(resolve);
      socket.write(`${JSON.stringify(message)}\n`);
    });
  const lines = process.getBuiltinModule("node:readline").createInterface(socket);
  lines.on("error", () => {}).on("line", (line) => (line === "ping" ? tell({ step: "pong" }) : waiting.shift()?.()));
  let mayServe = false;
  socket.on("close", () => {
    if (mayServe) return;
    printStartError("dyd: install ended before this version could take over.");
    process.exit(1);
  });
  let onLoaded = (): void => {};
  const loaded = new Promise<void>((resolve) => (onLoaded = resolve));
  await tell({ step: "hello", secret, timeout: process.env.DYD_START_TIMEOUT });
  return {
    variables: { [TRIAL_VARIABLE]: address },
    tell(message) {
      // The primary of several workers is never asked whether it is ready.
      if (message.step === "listening") mayServe = true;
      return tell(message);
    },
    markLoaded() {
      onLoaded();
      void tell({ step: "loaded" });
    },
    async passed(this: Trial) {
      // A later failure could not undo the migrations, which is worth a longer wait.
      const kind = this.leftover ? "migrated" : "usual";
      await Promise.race([loaded, sleep(LOAD_WAIT_MS[kind])]);
      await sleep(SETTLE_MS[kind]);
      await tell({ step: "ready" });
      mayServe = true;
    },
  };
}
