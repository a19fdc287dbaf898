// For the dyd command. Nothing here is covered by the compatibility promise.

export { executableHost, folderHost } from "./built/built-hosts.ts";
export type { PackIndex, Span } from "./built/packed-files.ts";
export { TRY_VARIABLE, tryPackages } from "./carried/try-packages.ts";
export type { CarriedIndex } from "./carried/unpack.ts";
export { watchExpiry } from "./certificates/expiry.ts";
export { watchCertificateFiles } from "./certificates/watch-files.ts";
export { runDataCommand } from "./data-commands.ts";
export type { Host } from "./host.ts";
export { runsJob } from "./job-commands.ts";
export { launch } from "./launch.ts";
export { closeOnSignals } from "./process/shutdown.ts";
export { checkFlagsAlone } from "./service/check-settings.ts";
export { givenVariables, readGivenFile } from "./service/given-variables.ts";
export { loadEnvFile, readEnvFile } from "./settings/env-file.ts";
export { type ServerSettings, serverSettings } from "./settings/settings.ts";
export { startSite } from "./start-site.ts";
export { runStatus } from "./status/run.ts";
