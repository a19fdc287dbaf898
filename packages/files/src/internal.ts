// A folder's layout, for the backups in @dyd/host.
export {
  checkFormat,
  FORMAT,
  ignoring,
  MARKER,
  NAME,
  nameOf,
  OBJECTS,
  syncFolder,
  UNFINISHED,
} from "./folder/layout.ts";
export { type Header, readHeaderSync } from "./folder/record.ts";
export { machineId } from "./folder/unfinished.ts";
