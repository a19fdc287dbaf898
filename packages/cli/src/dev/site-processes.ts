import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SiteProcess } from "./site-process.ts";

const CLOSING_GRACE_MS = 1500;

/** Every process that `dyd dev` has started, with a spare that is ready for the next save. */
export class SiteProcesses {
  private readonly folder = mkdtempSync(join(tmpdir(), "dyd-dev-"));
  private readonly living = new Set<SiteProcess>();
  private spare: SiteProcess | undefined;
  private closed = false;

  warmUp(): void {
    if (!this.closed && (!this.spare || this.spare.ended)) this.spare = this.create();
  }

  take(): SiteProcess {
    this.warmUp();
    const taken = this.spare as SiteProcess;
    if (!this.closed) this.spare = undefined;
    return taken;
  }

  async close(): Promise<void> {
    this.warmUp();
    this.closed = true;
    await Promise.all([...this.living].map((living) => living.stop(CLOSING_GRACE_MS)));
    rmSync(this.folder, { recursive: true, force: true });
  }

  private create(): SiteProcess {
    const name = randomUUID();
    const created = new SiteProcess(
      process.platform === "win32" ? `\\\\.\\pipe\\dyd-${name}` : join(this.folder, name.slice(0, 8)),
    );
    this.living.add(created);
    void created.exited.then(() => this.living.delete(created));
    return created;
  }
}
