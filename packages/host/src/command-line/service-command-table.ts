import { type Flags, UsageError } from "./flags.ts";

export const SERVICE_FLAGS: Flags = {
  name: { value: "NAME", help: "the name of the systemd service (default: the site's name)" },
  "env-file": {
    value: "FILE",
    help: "install these variables, for the service alone to read; -env-file - reads standard input",
  },
};

/** `dyd deploy` gives install its server flags in this variable, as a JSON array, since any user can read a command line. */
export const INSTALL_FLAGS_VARIABLE = "DYD_INTERNAL_INSTALL_FLAGS";

/** The commands with which an executable manages its systemd service, and those of `SERVICE_FLAGS` that each takes. */
export const SERVICE_COMMANDS: Record<string, { summary: string; flags: string[] }> = {
  install: {
    summary: "become a systemd service with these flags, or replace its version; a bad version undoes itself",
    flags: ["name", "env-file"],
  },
  rollback: { summary: "return the service to the version before", flags: ["name"] },
  uninstall: { summary: "remove the service, and leave its data", flags: ["name"] },
};

export function needsExecutable(command: string): UsageError {
  return new UsageError(
    `${command} is a command of a site's executable. Make one with dyd build, without --js, or use dyd deploy.`,
  );
}
