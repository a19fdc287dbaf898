import { describeVersion } from "../release/release.ts";
import { oneLine } from "../terminal-text.ts";
import type { Problem, Status } from "./report.ts";
import { formatMoment, formatSize, formatSpan } from "./words.ts";

const LABEL_WIDTH = 14;

/** A line for each fact. An item that needs a person is marked, and followed by what is wrong and what to do. */
export function statusText(status: Status): string {
  const facts = factsOf(status);
  const lines = (Object.keys(facts) as Problem["item"][]).flatMap((item) => {
    const problems = status.problems.filter((problem) => problem.item === item);
    const texts = [...facts[item], ...problems.flatMap(({ message, advice }) => [message, `-> ${advice}`])];
    const label = `${problems.length > 0 ? "!" : " "} ${item}`;
    return texts.map((text, index) => `${(index === 0 ? label : "").padEnd(LABEL_WIDTH)}  ${oneLine(text)}`);
  });
  const count = status.problems.length;
  const summary =
    count === 0 ? "All is well." : `${count} ${count === 1 ? "problem needs" : "problems need"} attention.`;
  return [...lines, "", summary].join("\n");
}

function factsOf(status: Status): Record<Problem["item"], string[]> {
  const { version, service, database, disks, migrations, certificates, jobs } = status;
  const size = database.bytes === null ? "" : `, ${formatSize(database.bytes)}`;
  const unread = database.state === "missing" ? "no database" : "unknown";
  const certificateFacts = certificates.map(({ name, expires }) =>
    expires ? `${name}, valid until ${formatMoment(Date.parse(expires))}` : `${name}, expiry unknown`,
  );
  return {
    site: [describeVersion(version)],
    service: service ? [`${service.name}, ${service.state}`] : [],
    database: [`${database.location}${database.state === "missing" ? ", which does not exist" : size}`],
    disks: disks.map((disk) => `${formatSize(disk.freeBytes)} free of ${formatSize(disk.totalBytes)} at ${disk.path}`),
    migrations: [migrations ? `${migrations.pending.length || "none"} pending` : unread],
    backups: [backupFact(status)],
    certificates: certificateFacts.length > 0 ? certificateFacts : ["none"],
    jobs: [
      jobs
        ? `${jobs.waiting} waiting, ${jobs.running} running, ${jobs.scheduled} scheduled, ${jobs.late} late, ${jobs.failed} failed`
        : unread,
    ],
  };
}

function backupFact({ backups, database }: Status): string {
  if (!backups)
    return database.engine === "postgres" ? "left to PostgreSQL's tools" : "none scheduled (see --backup-to)";
  const { to, everySeconds, newest } = backups;
  const age = newest ? `the newest is from ${formatMoment(Date.parse(newest.time))}` : "none found";
  return `every ${formatSpan(everySeconds * 1000)} to ${to}; ${age}`;
}
