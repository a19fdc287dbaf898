import { badSetting } from "@dyd/runtime/internal";

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
const LONGEST_MS = 24 * 3_600_000;

export interface TimingOptions {
  /** Logs requests, statements and stalls that take longer than this. By default `"2s"`; `"off"` logs none. */
  slow?: string;
  /** Ends a process whose event loop is held this long, such as `"30s"`, and logs where it was stuck. */
  watchdog?: string;
}

/** Each is undefined when it is off. */
export interface TimingSettings {
  slowMs: number | undefined;
  watchdogMs: number | undefined;
}

export function timingSettings(slow = "2s", watchdog = "off"): TimingSettings {
  return { slowMs: durationOf("--slow", slow, 1), watchdogMs: durationOf("--watchdog", watchdog, 100) };
}

function durationOf(flag: string, given: string, shortestMs: number): number | undefined {
  const text = String(given).toLowerCase();
  if (text === "off") return undefined;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?(ms|[smh])$/.exec(text) ?? [];
  const ms = Number(amount) * Number(UNIT_MS[unit]);
  if (ms >= shortestMs && ms <= LONGEST_MS) return ms;
  throw badSetting(flag, given, `a time such as 500ms, 3s or 1m, from ${shortestMs}ms to 24h, or off`);
}
