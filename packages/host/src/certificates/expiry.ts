import { repeat } from "../repeat.ts";
import { formatMoment } from "../status/words.ts";
import { validityOf } from "./x509.ts";

const DAY_MS = 86_400_000;
/** How long before its end a certificate that dyd does not renew is named. */
const NOTICE_MS = 14 * DAY_MS;

export interface Dates {
  from: number;
  to: number;
}

/** The dates of the last two certificates, and where to keep them over a restart. */
export interface ExpiryMemory {
  seen: Dates[];
  keep(seen: Dates[]): void;
}

export interface ExpiryWatch {
  /** Call with each certificate that takes the place of the last. */
  replace(cert: string | Buffer): void;
  stop(): Promise<void>;
}

/**
 * A short-lived certificate is always near its end. One that took over in time from another like it is evidently being
 * renewed, which tools do with a third of its life left, or sooner.
 */
export function noticeFor({ from, to }: Dates, seen: readonly Dates[] = []): number {
  const isRenewed = seen.some((old) => old.to < to && old.to > from && old.to - old.from < 2 * (to - from));
  return isRenewed ? Math.min(NOTICE_MS, (to - from) / 4) : NOTICE_MS;
}

/** The rest of a sentence about a certificate whose dates need attention, such as "expired at …". */
export function troubleWithDates({ from, to }: Dates, noticeMs: number): string | undefined {
  const now = Date.now();
  if (to <= now) return `expired at ${formatMoment(to)}`;
  if (from > now + 60_000) return `is not valid until ${formatMoment(from)}, by this machine's clock`;
  return to - now < noticeMs ? `expires at ${formatMoment(to)}` : undefined;
}

export function renewalAdvice(isFile: boolean): string {
  return isFile
    ? "Renew it and replace the files, which a running server then takes up."
    : "Renew it and restart the server.";
}

/** Reports a certificate that is near or past its end: at once, then daily, and when it expires. */
export function watchExpiry(
  first: string | Buffer,
  file: string | undefined,
  report: (line: string) => void,
  { seen, keep }: ExpiryMemory = { seen: [], keep() {} },
): ExpiryWatch {
  const remember = ({ from, to }: Dates): Dates => {
    seen = [...seen.filter((old) => old.to !== to).slice(-1), { from, to }];
    keep(seen);
    return { from, to };
  };
  let dates = remember(datesOf(first));
  let last: { time: number; wasExpired: boolean } | undefined;
  const check = (): number => {
    const [trouble, now] = [troubleWithDates(dates, noticeFor(dates, seen)), Date.now()];
    const isExpired = dates.to <= now;
    const isNews = !last || Math.abs(now - last.time) >= DAY_MS || last.wasExpired !== isExpired;
    if (trouble && isNews) {
      last = { time: now, wasExpired: isExpired };
      report(`The certificate ${file ?? "of the option tls"} ${trouble}. ${renewalAdvice(file !== undefined)}`);
    }
    return isExpired ? DAY_MS : dates.to - now;
  };
  return {
    stop: repeat(async () => check()),
    replace(cert) {
      [dates, last] = [remember(datesOf(cert)), undefined];
      check();
    },
  };
}

/** Node's server takes forms that cannot be parsed here, and those must go on working. */
function datesOf(cert: string | Buffer): Dates {
  try {
    return validityOf(String(cert));
  } catch {
    return { from: 0, to: Number.POSITIVE_INFINITY };
  }
}
