// For dyd's other packages. Nothing here is covered by the compatibility promise.

export { copyDatabase } from "./copy/copy.ts";
export { isFilePath, isPostgresUrl } from "./database.ts";
export { DelegatingDatabase } from "./delegating-database.ts";
export { NOW, type Subscription } from "./engine.ts";
export { DbError } from "./errors.ts";
export { internalsOf, isDatabase, requireInternals } from "./handle.ts";
export { inspectDatabase, postgresName } from "./inspect.ts";
export { jsonProblem } from "./json-problem.ts";
export { installedPostgresDriver, type PostgresLoader, usePostgresDriver } from "./postgres/driver.ts";
export { needsPgDump } from "./postgres/engine.ts";
export { downFilesAmong, withoutDownParts } from "./schema/down-parts.ts";
export { pendingMigrations } from "./schema/migrate.ts";
export { byRunOrder } from "./schema/migration-plan.ts";
export { RebuildWatch } from "./schema/rebuilds.ts";
export { changeSchema, columnsOf } from "./schema/schema.ts";
export { findOddSpace, ODD_SPACE } from "./schema/words.ts";
export { checkDatabasePath } from "./sqlite/connection.ts";
export { removeAbandonedDrafts, withDraftFolder } from "./sqlite/drafts.ts";
export {
  type DriverFiles,
  type DriverModule,
  driverFrom,
  installedDriver,
  locateInstalledDriver,
  type SqliteDriver,
  sqliteDriver,
  threadProgramFor,
  useSqliteDriver,
} from "./sqlite/driver.ts";
export { lockFile } from "./sqlite/file-lock.ts";
export { giveToOwner, makeOwnedFolder } from "./sqlite/owner.ts";
export { peekValue } from "./sqlite/peek.ts";
export { closeAllOpenedEarly, endStandIns, requireDatabase, standInForMissingDatabases } from "./sqlite/presence.ts";
export { restoreFile } from "./sqlite/restore.ts";
export { lowerThreadPriority } from "./sqlite/threads/priority.ts";
export { backUpOnThread, threadsAreBusy } from "./sqlite/threads/thread.ts";
export { mask, splitScript } from "./statement/scan.ts";
export { ambientTransaction } from "./transaction/ambient.ts";
