import { copyFileSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import type { Plan } from "./plan.ts";
import { systemctl } from "./systemctl.ts";

/** Makes the planned version the one that runs. */
export async function applyPlan({ layout, source, files, socketChanges }: Plan): Promise<void> {
  const [service, socket] = [`${layout.name}.service`, `${layout.name}.socket`];
  mkdirSync(layout.settings, { recursive: true, mode: 0o700 });
  for (const { path, content, mode } of files) writeFileSync(path, content, { mode });
  copyFileSync(source, `${layout.executable}.new`);
  renameSync(`${layout.executable}.new`, layout.executable);
  systemctl("daemon-reload");
  systemctl("enable", service, socket);
  if (socketChanges) systemctl("stop", service, socket);
  systemctl("restart", service);
}
