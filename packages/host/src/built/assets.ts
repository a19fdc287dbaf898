/** The names of the assets that a build holds beside its script. */
export const ASSETS = {
  files: "files",
  index: "index",
  sourceMap: "source-map",
  deferred: "deferred",
  addon: "sqlite.node",
  thread: "thread.cjs",
  backupThread: "backup-thread.cjs",
  service: "service.cjs",
  packages: "packages",
  packagesIndex: "packages-index",
  program: "program",
  assetList: "asset-list",
};
/** The folder in which `build --js` puts the assets. */
export const ASSETS_FOLDER = "dyd-assets";
/** The script through which the site loads its carried packages. It lies in their folder. */
export const PACKAGE_LOADER = "load.cjs";
