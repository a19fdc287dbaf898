// For the dyd command. Nothing here is covered by the compatibility promise.
// It loads nothing of the server, so that `dyd --help` is quick.
export { backupProgramFor, backupThreadFile } from "../backups/thread/program.ts";
export { ASSETS, ASSETS_FOLDER, PACKAGE_LOADER } from "../built/assets.ts";
export { describeVersion, readRelease, versionOf } from "../release/release.ts";
export { layoutOf } from "../service/layout.ts";
export { serviceNameFor } from "../service/name.ts";
export { serviceProgramFile } from "../service/program.ts";
export { DATA_COMMANDS, type DataCommandName } from "./data-command-table.ts";
export { diagnosticText, type Paint } from "./diagnostic-text.ts";
export {
  checkOperands,
  columns,
  exitCodeFor,
  type Flag,
  type Flags,
  flagsHelp,
  type Invocation,
  parseArguments,
  textFlag,
  UsageError,
} from "./flags.ts";
export { HELP_FLAG, SERVER_FLAGS, SETTINGS_NOTE, VERSION_FLAG } from "./server-flags.ts";
export { INSTALL_FLAGS_VARIABLE, needsExecutable, SERVICE_COMMANDS, SERVICE_FLAGS } from "./service-command-table.ts";
export { closestWord } from "./suggest.ts";
