import { spawnSync } from "node:child_process";

const MAX_LINES = 60;

/** One start of the service. */
export interface Start {
  invocation: string;
  pid: number;
  /** In seconds since 1970. */
  since: number;
  /** The processes of the version before, which the journal may count with this start. */
  earlier: number[];
}

/** The last lines that a start has logged, with what systemd said about it. */
export function logOf({ invocation, pid, since, earlier }: Start): string[] {
  // The journal cannot tell the unit of a process that ended at once.
  const matches = [`_SYSTEMD_INVOCATION_ID=${invocation}`, "+", `INVOCATION_ID=${invocation}`, "+", `_PID=${pid}`];
  const options = ["--all", "--output=json", "--output-fields=MESSAGE,_PID", `--since=@${since}`, "--lines=1000"];
  const { stdout } = spawnSync("journalctl", [...options, ...matches], { encoding: "utf8", maxBuffer: 2 ** 27 });
  return (stdout ?? "")
    .split("\n")
    .filter((line) => line.startsWith("{") && line.endsWith("}"))
    .map((line): { MESSAGE: string | number[] | null; _PID: string } => JSON.parse(line))
    .filter(({ _PID }) => !earlier.includes(Number(_PID)))
    .map(({ MESSAGE }) => (Array.isArray(MESSAGE) ? Buffer.from(MESSAGE).toString() : (MESSAGE ?? "")))
    .filter(
      (line) =>
        !/left-over process|remains running after unit stopped|usually indicates unclean termination|KillMode=none/.test(
          line,
        ),
    );
}

export function endOfLog(start: Start): string[] {
  spawnSync("journalctl", ["--sync"], { timeout: 5000 });
  return logOf(start).slice(-MAX_LINES);
}
