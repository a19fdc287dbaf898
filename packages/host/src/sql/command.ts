import { type ResultPart, runStatement } from "@dyd/db/internal/console";
import { codeOf, DydError } from "@dyd/runtime/internal";
import type { Invocation } from "../command-line/flags.ts";
import { restoreOutput } from "../process/output.ts";
import { escapeUnsafe } from "../terminal-text.ts";
import { countOf, type Format } from "./format.ts";
import { JsonRows } from "./json.ts";
import { Spool } from "./spool.ts";
import { Table } from "./table.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export async function runSql(location: string, { operands: [text = ""], flags }: Invocation): Promise<void> {
  restoreOutput();
  const stopping = new AbortController();
  const { signal } = stopping;
  const stop = (name: NodeJS.Signals): void => stopping.abort(name);
  for (const name of SIGNALS) process.on(name, stop);
  try {
    const parts = runStatement(location, text, { write: flags.write === true, signal });
    await printResult(parts, flags.json === true, signal);
  } catch (error) {
    // The database quotes names and values in its messages.
    if (error instanceof Error) error.message = escapeUnsafe(error.message);
    if (!signal.aborted) throw error;
    process.stderr.write(`${(error as Error).message}\n`);
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
  }
  if (!signal.aborted) return;
  // Only a signal ends a process whose thread is inside SQLite. It also tells a shell's loop to stop.
  process.removeAllListeners(signal.reason).kill(process.pid, process.platform === "win32" ? "SIGKILL" : signal.reason);
}

/** A write's rows wait for its commit, so that their reader can neither hold the site's lock nor undo the write. */
async function printResult(parts: AsyncIterable<ResultPart>, asJson: boolean, signal: AbortSignal): Promise<void> {
  let format: Format | undefined;
  let spool: Spool | undefined;
  let outcome: string | undefined;
  let changes: number | undefined;
  try {
    for await (const part of parts) {
      if (part.type === "columns") {
        format = asJson ? new JsonRows(part.names) : new Table(part.names);
        if (part.mayWrite) spool = new Spool();
      } else if (part.type === "rows") {
        const text = format?.add(part.rows) ?? "";
        if (spool) spool.add(text);
        else if (!(await print(text, signal)) && !signal.aborted) return;
      } else if (part.mayWrite) {
        changes = part.changes;
        outcome = changes === undefined ? "done" : `${countOf(changes, "row")} changed`;
      }
    }
    if (format) {
      // Beside rows the outcome goes to stderr, where it spoils no JSON and no closed pipe hides it.
      if (outcome) process.stderr.write(`${outcome}\n`);
      for (const piece of spool?.pieces() ?? []) if (!(await print(piece, signal))) return;
      await print(format.end(), signal);
      return;
    }
    const line = asJson ? (outcome ? JSON.stringify({ changes: changes ?? null }) : "[]") : (outcome ?? "done");
    const isPrinted = await print(`${line}\n`, signal).catch(() => false);
    if (!isPrinted && outcome) process.stderr.write(`${outcome}\n`);
  } finally {
    spool?.close();
  }
}

/** Waits until the text has been taken. False if the reader has left, or the command is being stopped. */
function print(text: string | Uint8Array, signal: AbortSignal): Promise<boolean> {
  if (signal.aborted || text.length === 0) return Promise.resolve(!signal.aborted);
  return new Promise((resolve, reject) => {
    const giveUp = (): void => resolve(false);
    signal.addEventListener("abort", giveUp);
    process.stdout.write(text, (error) => {
      signal.removeEventListener("abort", giveUp);
      if (!error || /^(?:EPIPE|ECONNRESET|EOF|ERR_STREAM_DESTROYED)$/.test(codeOf(error) ?? "")) resolve(!error);
      else reject(new DydError("DYD_STATEMENT", `The result could not be printed: ${error.message}.`));
    });
  });
}
