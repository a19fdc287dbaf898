import { inform } from "../process/output.ts";
import type { Layout } from "./layout.ts";
import type { PlannedFile } from "./plan.ts";
import { replaceVersion, withServiceLock } from "./swap/replace.ts";
import { installedFiles, previousVersion } from "./swap/versions.ts";

/** Returns to the version before, with its flags and variables. The version that it leaves becomes the one before. */
export function rollback(layout: Layout): Promise<void> {
  return withServiceLock(layout, async () => {
    const version = previousVersion(layout);
    if (!version) throw new Error(`${layout.name} has no version before this one.`);
    const socketOf = (files: PlannedFile[]): string | undefined =>
      files
        .find(({ path }) => path === layout.socketUnit)
        ?.content.match(/^\s*(?:Listen|FileDescriptorName|Socket|BindIPv6Only)\w*\s*=.*/gm)
        ?.join();
    const socketChanges = socketOf(version.files) !== socketOf(installedFiles(layout));
    await replaceVersion(layout, version, { command: "rollback", socketChanges });
    inform(`${layout.name} answers with the version before`);
  });
}
