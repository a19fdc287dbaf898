import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { systemctl, unitProperties } from "../systemctl.ts";

/** A place where programs run as a service's user, and see the files and variables that the service sees. */
export interface Sandbox {
  env: Record<string, string>;
  /** The arguments that the server gets. */
  args: string[];
  /** The words that run a program there, as a child of this process. */
  enter: string[];
  close(): void;
}

/** The settings of a unit that say who its processes are, and what they see. The others are about serving. */
const CARRIED =
  /^(?:User|Group|SupplementaryGroups|DynamicUser|UMask|WorkingDirectory|(?:State|Cache|Logs)Directory(?:Mode)?|(?:Pass|Unset)?Environment|EnvironmentFile|(?:Load|Set)Credential(?:Encrypted)?|Protect\w+|Private(?:Tmp|Devices)|\w+Paths|TemporaryFileSystem)\s*=/;

/**
 * Only systemd can provide a dynamic user and its view of the disk, so it starts an idle unit with the service's settings.
 * A command then joins that unit's mounts. As a unit of its own it would be cut off from the caller's signals, and its
 * arguments would be expanded and logged.
 */
export function openSandbox(name: string): Sandbox {
  const unit = `dyd-command-${name}-${process.pid}.service`;
  const path = `/run/systemd/system/${unit}`;
  writeFileSync(path, idleUnit(name, path), { mode: 0o600 });
  try {
    systemctl("start", unit);
  } catch {
    rmSync(path, { force: true });
    throw new Error(`systemd cannot start a command with the settings of ${name}. journalctl -u ${unit} says why.`);
  }
  return { ...inspect(unitProperties(unit, "MainPID").MainPID), close: () => void systemctl("stop", unit) };
}

/** The unit ends with this process, and removes its own file, even if this process is killed. */
function idleUnit(name: string, path: string): string {
  const lines = systemctl("cat", `${name}.service`)
    .replace(/\\\n/g, " ")
    .split("\n")
    .map((line) => line.trim());
  const settings = lines.filter((line) => CARRIED.test(line));
  // The shell ignores these. They are there to be read back, unquoted and expanded as systemd does for the server.
  const args = lines.findLast((line) => /^ExecStart\s*=/.test(line))?.replace(/^ExecStart\s*=\s*\S*/, "") ?? "";
  // Units share a dynamic user by its name, which systemd otherwise derives from the unit's.
  const { User, Group } = unitProperties(`${name}.service`, "User", "Group");
  return `[Unit]
Description=A command of ${name}
JoinsNamespaceOf=${name}.service
CollectMode=inactive-or-failed

[Service]
${settings.join("\n")}
User=${User}
Group=${Group}
Type=exec
ExecStart=sh -c "tail --pid=${process.pid} -f /dev/null; exit" ${args}
ExecStopPost=+rm -f ${path}
`;
}

function inspect(pid: string): Omit<Sandbox, "close"> {
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const field = (name: string): string[] => new RegExp(`^${name}:(.*)$`, "m").exec(status)?.[1]?.match(/\d+/g) ?? [];
  const variables = readFileSync(`/proc/${pid}/environ`, "utf8").matchAll(/([^=\0]+)=([^\0]*)/g);
  const groups = field("Groups");
  return {
    env: Object.fromEntries([...variables].map(([, name, value]) => [name, value])),
    args: readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0").slice(3, -1),
    enter: [
      ...["nsenter", `--target=${pid}`, "--mount", "--root", "--wd", "--"],
      ...["setpriv", `--reuid=${field("Uid")[0]}`, `--regid=${field("Gid")[0]}`],
      groups.length > 0 ? `--groups=${groups.join(",")}` : "--clear-groups",
      ...["--no-new-privs", "--pdeathsig=TERM", "--"],
      ...["sh", "-c", `umask ${field("Umask")[0] ?? "077"} && exec "$@"`, "sh"],
    ],
  };
}
