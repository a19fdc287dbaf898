import { rmSync } from "node:fs";
import { dirname } from "node:path";
import type { SqliteConnection } from "../connection.ts";
import { retryWhileBusy } from "../failure.ts";
import type { WriteQueue } from "../write-queue.ts";
import { atExit } from "./at-exit.ts";
import { type DatabaseFile, inodeOf, lossOf, lostError, refusal } from "./database-file.ts";
import { type LostDatabase, rescue, rescueNow } from "./rescue.ts";

const IDLE_CHECK_MS = 1000;
/** Looking before every commit would slow writes. What is committed between two looks is rescued. */
const BUSY_CHECK_MS = 10;
/** Time for other processes to stop writing, and for an `rm -r` to finish with the folder. */
const RESCUE_DELAY_MS = 100;
const RESCUE_RETRY_MS = 10_000;

interface Connections {
  writer: SqliteConnection;
  reader: SqliteConnection;
  queue: WriteQueue;
}

/**
 * Notices when the database, its WAL or its -shm file loses its name. SQLite would go on committing to files that the
 * next start cannot find, so writes are refused from then on, and the data is copied out.
 */
export class FileWatch {
  private readonly path: string;
  private readonly file: DatabaseFile;
  private readonly connections: Connections;
  private readonly inodes = new Map<string, string>();
  private readonly inode: string;
  private readonly cancelAtExit: () => void;
  private timer: NodeJS.Timeout | undefined;
  private nextCheckAt = 0;
  private lastUsed = Date.now();
  private loss: string | undefined;
  private rescuing: Promise<void> | undefined;
  private rescued = false;

  /** `path` has no symbolic links, as SQLite keeps the WAL beside the real file. */
  constructor(path: string, file: DatabaseFile, connections: Connections) {
    this.path = path;
    this.file = file;
    this.connections = connections;
    for (const name of [path, `${path}-wal`, `${path}-shm`]) {
      const inode = inodeOf(name);
      // Windows lets nobody delete or rename these files while they are open.
      if (inode && process.platform !== "win32") this.inodes.set(name, inode);
    }
    this.inode = this.inodes.get(path) ?? "";
    this.cancelAtExit = atExit(() => this.rescueAtExit());
    if (!this.inode) return;
    this.timer = setInterval(() => this.isLost(), IDLE_CHECK_MS).unref();
    file.onSighting?.({ inode: this.inode });
  }

  /** Ask before opening the path again: another file there would be mixed with this one's WAL. */
  isLost(): boolean {
    if (this.loss) return true;
    this.nextCheckAt = performance.now() + BUSY_CHECK_MS;
    for (const [name, inode] of this.inodes) this.loss ??= lossOf(name, inode);
    if (this.loss) this.onLoss(this.loss);
    else this.lastUsed = Date.now();
    return this.loss !== undefined;
  }

  /** The error for a write that is about to be committed, if it must not be. */
  refusal(): Error | undefined {
    if (performance.now() >= this.nextCheckAt) this.isLost();
    return this.loss ? refusal(this.loss) : undefined;
  }

  afterCommit(): void {
    if (!this.loss) this.lastUsed = Date.now();
  }

  /** Call while the writer is still free to be acquired. */
  async finishRescue(): Promise<void> {
    if (!this.isLost()) return;
    await this.rescuing;
    if (!this.rescued) await this.rescueInTurn();
  }

  /** Call after the last commit, and before the connections close. */
  close(): void {
    this.rescueAtExit();
    clearTimeout(this.timer);
    this.cancelAtExit();
  }

  private onLoss(loss: string): void {
    this.rescueAfter(RESCUE_DELAY_MS);
    this.removeLeftover("-shm");
    this.file.onSighting?.({ inode: this.inode, loss });
    this.file.onFailure(lostError(`${loss}. Writes are refused from now on, and its data is being rescued.`));
  }

  private rescueAfter(ms: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.rescuing ??= this.rescueInTurn()), ms).unref();
  }

  /** The write lock waits out the commits under way in any process, and lets only one of them copy at a time. */
  private async rescueInTurn(): Promise<void> {
    const { writer, queue } = this.connections;
    clearTimeout(this.timer);
    // A transaction here that outlasts the wait can no longer commit, so the copy is whole without the lock too.
    const held = await queue.acquire().then(
      () => true,
      () => false,
    );
    if (!writer.native.open) return;
    if (held) await retryWhileBusy(this.path, () => writer.send("begin immediate")).catch(() => {});
    try {
      const copy = await rescue(this.lost()).finally(() => held && writer.rollBack());
      this.afterRescue(copy);
    } catch (error) {
      this.reportNoRescue(error, "Do not stop the program: make room there, and it is tried again in 10 s");
      this.rescueAfter(RESCUE_RETRY_MS);
    }
    if (held) queue.release();
    this.rescuing = undefined;
  }

  private rescueAtExit(): void {
    if (this.rescued || !this.isLost()) return;
    try {
      this.afterRescue(rescueNow(this.lost()));
    } catch (error) {
      this.reportNoRescue(error, "Restore the newest backup");
    }
  }

  private lost(): LostDatabase {
    return { path: this.path, inode: this.inode, reader: this.connections.reader, lastUsed: this.lastUsed };
  }

  private afterRescue(copy: string): void {
    this.rescued = true;
    try {
      // This makes a file that was only renamed, or that only lost its WAL, whole by itself.
      this.connections.writer.native.pragma("main.wal_checkpoint(truncate)");
    } catch {
      // The copy has everything.
    }
    this.removeLeftover("-wal");
    const isElsewhere = dirname(copy) !== dirname(this.path);
    // A systemd service may have a /tmp of its own, which a shell sees only by way of the process.
    const seen = process.env.STATE_DIRECTORY ? `/proc/${process.pid}/root${copy}` : "that file";
    const first = isElsewhere ? `copy ${seen} to a lasting place at once, make the database's folder, ` : "";
    const command = `restore ${shellWord(copy)} --db ${shellWord(this.path)}`;
    const message = `Every commit to ${this.path} was rescued into ${copy}. To go on with it, ${first}stop the site and run its command ${command}`;
    this.file.onFailure(lostError(message));
  }

  private reportNoRescue(error: unknown, advice: string): void {
    const message = `The data of ${this.path} could not be rescued (${(error as Error).message}). ${advice}.`;
    this.file.onFailure(lostError(message));
  }

  /** SQLite leaves these behind when its file is gone, and would apply them to the next database of that name. */
  private removeLeftover(suffix: string): void {
    const name = this.path + suffix;
    try {
      if (lossOf(this.path, this.inode) && inodeOf(name) === this.inodes.get(name)) rmSync(name, { force: true });
    } catch {
      // The folder is gone, or cannot be changed.
    }
  }
}

function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
