import { realpathSync, statSync } from "node:fs";
import { checkFlagsAlone, givenVariables, readGivenFile } from "@dyd/host/internal";
import { type Invocation, SERVER_FLAGS, serviceNameFor, textFlag } from "@dyd/host/internal/command-line";
import { existingFolder } from "../compile/read-site.ts";
import { releaseOf } from "../site-version.ts";
import { checkedDestination } from "./connection.ts";

/** A deploy's command line, checked as far as is possible without the server. */
export interface DeployRequest {
  destination: string;
  folder: string;
  name: string;
  /** As `--flag=value`, and only those given: neither the local `.env` nor a variable adds any. */
  serverFlags: string[];
  /** `path` is absent for standard input or a pipe. */
  envFile: { path?: string; content: Buffer } | undefined;
}

export async function deployRequest(invocation: Invocation): Promise<DeployRequest> {
  const [destination = "", ...operands] = invocation.operands;
  checkedDestination(destination);
  const folder = existingFolder({ ...invocation, operands });
  checkFlagsAlone(invocation.flags);
  const envFile = textFlag(invocation, "env-file");
  return {
    destination,
    folder,
    name: serviceNameFor(releaseOf(folder).name, textFlag(invocation, "name")),
    serverFlags: Object.entries(invocation.flags)
      .filter(([flag]) => Object.hasOwn(SERVER_FLAGS, flag))
      .map(([flag, value]) => `--${flag}=${value}`),
    envFile: envFile === undefined ? undefined : await readEnvFile(envFile),
  };
}

async function readEnvFile(given: string): Promise<DeployRequest["envFile"]> {
  const content = await readGivenFile(given);
  givenVariables(content);
  return given !== "-" && statSync(given).isFile() ? { path: realpathSync.native(given), content } : { content };
}
