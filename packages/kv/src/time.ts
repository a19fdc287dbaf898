import { keyError } from "./errors.ts";

/** SQLite's forms, RFC 3339, and Go's `time.String()` with its zone name and monotonic reading. */
const TIME =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(?: ?(?:Z|UTC|([+-]\d\d):?(\d\d)?(?: [\w+-]+)?))?(?: m=[+-][\d.]+)?$/i;

export function timeOf(key: string, value: unknown): Date | null | undefined {
  if (value === undefined || value === null || value instanceof Date) return value;
  const parts = typeof value === "string" ? TIME.exec(value.trim()) : null;
  if (parts) {
    const [, day, clock = "00:00", seconds = "00", fraction = "", zoneHours = "+00", zoneMinutes = "00"] = parts;
    const time = new Date(
      `${day}T${clock}:${seconds}.${fraction.padEnd(3, "0").slice(0, 3)}${zoneHours}:${zoneMinutes}`,
    );
    // Date would read 30 February as a day in March.
    if (!Number.isNaN(time.getTime()) && new Date(`${day}`).toISOString().startsWith(`${day}`)) return time;
  }
  throw keyError("DYD_KV_TYPE", key, "holds neither a date nor text such as 2006-01-02 15:04:05");
}
