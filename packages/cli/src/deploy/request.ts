import { readFileSync, realpathSync, statSync } from "node:fs";
import { serverSettings } from "@dyd/host/internal";
import { type Invocation, SERVER_FLAGS, serviceNameFor, textFlag, UsageError } from "@dyd/host/internal/command-line";
import { existingFolder } from "../compile/read-site.ts";
import { releaseOf } from "../site-version.ts";
import { checkedDestination } from "./connection.ts";

const MAX_ENV_FILE_BYTES = 100_000;

/** A deploy's command line, checked as far as is possible without the server. */
export interface DeployRequest {
  destination: string;
  folder: string;
  name: string;
  /** As `--flag=value`, and only those given: neither the local `.env` nor a variable adds any. */
  serverFlags: string[];
  /** `path` is absent for standard input. */
  envFile: { path?: string; content: Buffer } | undefined;
}

export function deployRequest(invocation: Invocation): DeployRequest {
  const [destination = "", ...operands] = invocation.operands;
  checkedDestination(destination);
  const folder = existingFolder({ ...invocation, operands });
  // The certificate's files are on the server, and so are the variables that a flag may depend on.
  const { "tls-cert": _cert, "tls-key": _key, ...checkable } = invocation.flags;
  serverSettings(checkable, {}, {}, { isLocal: true });
  const envFile = textFlag(invocation, "env-file");
  return {
    destination,
    folder,
    name: serviceNameFor(releaseOf(folder).name, textFlag(invocation, "name")),
    serverFlags: Object.entries(invocation.flags)
      .filter(([flag]) => Object.hasOwn(SERVER_FLAGS, flag))
      .map(([flag, value]) => `--${flag}=${value}`),
    envFile: envFile === undefined ? undefined : readEnvFile(envFile),
  };
}

function readEnvFile(given: string): DeployRequest["envFile"] {
  // Node reads the file after --env-file before dyd starts, which empties a pipe. It overlooks the spelling with one hyphen.
  if (given !== "-" && statSync(given, { throwIfNoEntry: false })?.isFile() === false)
    throw new UsageError("--env-file takes a plain file. To read standard input, write -env-file - with one hyphen.");
  let content: Buffer;
  try {
    content = readFileSync(given === "-" ? 0 : given);
  } catch (error) {
    throw new UsageError(
      `--env-file ${JSON.stringify(given)} cannot be read: ${(error as NodeJS.ErrnoException).code}.`,
    );
  }
  if (content.length > MAX_ENV_FILE_BYTES) throw new UsageError("--env-file takes a file of up to 100 kB.");
  return given === "-" ? { content } : { path: realpathSync.native(given), content };
}
