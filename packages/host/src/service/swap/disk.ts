import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fsyncSync,
  linkSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";

/** Flushes a file or a folder. */
export function sync(path: string): void {
  if (!existsSync(path)) return;
  const fd = openSync(path, "r");
  try {
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

export function move(from: string, to: string): void {
  renameSync(from, to);
  sync(dirname(to));
}

export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true });
  sync(dirname(path));
}

export function writeSynced(path: string, content: string, mode: number): void {
  rmSync(path, { force: true });
  writeFileSync(path, content, { mode, flush: true });
  chmodSync(path, mode);
  sync(dirname(path));
}

export function writeJson(path: string, value: unknown): void {
  writeSynced(`${path}.draft`, JSON.stringify(value), 0o600);
  move(`${path}.draft`, path);
}

export function readJson<T>(path: string): T | undefined {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

export function copyExecutable(from: string, to: string): void {
  rmSync(to, { force: true });
  copyFileSync(from, to, constants.COPYFILE_FICLONE);
  chmodSync(to, 0o755);
  sync(to);
  sync(dirname(to));
}

/** Gives an executable a second name, or copies it if that is on another file system. */
export function linkExecutable(from: string, to: string): void {
  try {
    linkSync(from, to);
    sync(dirname(to));
  } catch {
    copyExecutable(from, to);
  }
}
