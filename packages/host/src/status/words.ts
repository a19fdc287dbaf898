const UNITS = [
  ["days", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
] as const;

export function formatSpan(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms >= 2 * size) ?? ["s", 1000];
  return `${Math.max(0, Math.round(ms / size))} ${unit}`;
}

/** `2026-01-31T14:30:00Z, in 3 days` */
export function formatMoment(time: number): string {
  const ahead = time - Date.now();
  return `${isoTime(time)}, ${ahead > 0 ? `in ${formatSpan(ahead)}` : `${formatSpan(-ahead)} ago`}`;
}

/** A job may be put off past the last date that there is. */
export function isoTime(time: number): string {
  return new Date(Math.min(time, 8.64e15)).toISOString().replace(/\.\d+/, "");
}

export function formatSize(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${"kMGT"[power - 1]}B`;
}

/** Ends another part's message with a full stop, so that advice can follow it. */
export function sentence(text: string): string {
  return text.trim().replace(/(?<![.!?])$/, ".");
}
