import { basename, dirname, join } from "node:path";
import type { Layout } from "../layout.ts";

/** The units and files that replacing a service's version takes. Those in /run cost no disk, and go with a reboot. */
export interface Places {
  service: string;
  socket: string;
  /** The transient unit that does the work, so that it outlives the command. */
  swapUnit: string;
  /** The unit that settles an attempt after a power cut, and the link that starts it. */
  recoveryUnit: string;
  recoveryLink: string;
  /** The executable of those two. */
  runner: string;
  /** The journal, while the attempt can be undone. It is renamed to `servingJournal` at the point of no return. */
  journal: string;
  servingJournal: string;
  /** Names the copy of the database, for as long as putting that back would lose nothing. */
  copyRecord: string;
  /** The version before, and the one that is about to become that. */
  previous: string;
  outgoing: string;
  run: string;
  request: string;
  report: string;
  channel: string;
  trialVariables: string;
  dropIn: string;
}

export function placesOf({ name, executable, versions }: Layout): Places {
  const run = `/run/dyd-swap/${name}`;
  return {
    service: `${name}.service`,
    socket: `${name}.socket`,
    swapUnit: `dyd-swap-${name}.service`,
    recoveryUnit: `/etc/systemd/system/dyd-recover-${name}.service`,
    recoveryLink: `/etc/systemd/system/multi-user.target.wants/dyd-recover-${name}.service`,
    runner: beside(executable, "runner"),
    journal: join(versions, "attempt.json"),
    servingJournal: join(versions, "serving.json"),
    copyRecord: join(versions, "database.json"),
    previous: join(versions, "previous"),
    outgoing: join(versions, "outgoing"),
    run,
    request: join(run, "request.json"),
    report: join(run, "report"),
    channel: join(run, "channel"),
    trialVariables: join(run, "variables"),
    dropIn: `/run/systemd/system/${name}.service.d/zz-dyd-swap.conf`,
  };
}

/** A hidden name in the file's own folder, so that a rename is atomic, needs no room and keeps the SELinux label right. */
export function beside(path: string, role: "new" | "old" | "runner"): string {
  return join(dirname(path), `.${basename(path)}.dyd-${role}`);
}
