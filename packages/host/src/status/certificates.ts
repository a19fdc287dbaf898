import { readFile } from "node:fs/promises";
import { type Dates, noticeFor, renewalAdvice, troubleWithDates } from "../certificates/expiry.ts";
import { validityOf } from "../certificates/x509.ts";
import { withinDeadline } from "./deadline.ts";
import type { CertificateStatus, Raise } from "./report.ts";
import { isoTime } from "./words.ts";

/** An order is recorded as failed while it is under way. */
const ORDER_MS = 5 * 60_000;

type GivenSource = { file: string; seen?: Dates[] } | { pem: string };
export type CertificateSource = GivenSource | { names: string[]; directory: string };

/** `stored` is undefined if the database could not be read. `ifUnused` is added to each advice. */
export async function checkCertificates(
  source: CertificateSource | undefined,
  stored: ReadonlyMap<string, string> | undefined,
  ifUnused: string,
  raise: Raise,
): Promise<CertificateStatus[]> {
  const advise: Raise = (message, advice) => raise(message, `${advice} ${ifUnused}`.trim());
  if (source && !("names" in source)) return [await checkGiven(source, advise)];
  const ordered = [...(stored?.keys() ?? [])].flatMap((key) => /^certificate (.*)/.exec(key)?.[1] ?? []);
  // Without a server's word, a stored certificate may be that of a name that was given up, and is only listed.
  return (source?.names ?? ordered).map((name) => {
    const { cert } = parsed(stored?.get(`certificate ${name}`));
    const dates = datesOf(cert);
    if (source && stored) judgeOrdered(name, dates, parsed(stored.get(`retries ${name} ${source.directory}`)), advise);
    return { name, expires: dates ? isoTime(dates.to) : null };
  });
}

async function checkGiven(source: GivenSource, raise: Raise): Promise<CertificateStatus> {
  const name = "file" in source ? source.file : "tls";
  try {
    const dates = validityOf("pem" in source ? source.pem : await withinDeadline(name, readFile(name, "utf8")));
    const trouble = troubleWithDates(dates, noticeFor(dates, "file" in source ? source.seen : []));
    if (trouble) raise(`The certificate ${name} ${trouble}.`, renewalAdvice("file" in source));
    return { name, expires: isoTime(dates.to) };
  } catch (error) {
    raise(
      `The certificate ${name} cannot be read: ${(error as Error).message}`,
      "Put a PEM certificate there, and run status as the site's user.",
    );
    return { name, expires: null };
  }
}

function judgeOrdered(
  name: string,
  dates: ReturnType<typeof validityOf> | undefined,
  { cause, lastAt }: { cause?: string; lastAt?: number },
  raise: Raise,
): void {
  const isOrdering = /interrupted\.$/.test(cause ?? "") && Math.abs(Date.now() - Number(lastAt)) < ORDER_MS;
  // A server renews at two thirds of the lifetime, or at nine tenths if the authority prefers that.
  const trouble = dates && troubleWithDates(dates, dates.life / 12);
  const state = dates ? trouble && `The certificate for ${name} ${trouble}.` : `There is no certificate for ${name}.`;
  if (cause && !isOrdering)
    raise(
      `${state ?? `The certificate for ${name} cannot be renewed.`} ${cause}`,
      "Mend that. A running server then tries again by itself.",
    );
  else if (state) raise(state, "Start the server with --domain, or read its log if it runs.");
}

function datesOf(cert: string | undefined): ReturnType<typeof validityOf> | undefined {
  try {
    return validityOf(cert ?? "");
  } catch {
    return undefined;
  }
}

function parsed(json: string | undefined): { cert?: string; cause?: string; lastAt?: number } {
  try {
    return JSON.parse(json ?? "{}") ?? {};
  } catch {
    return {};
  }
}
