import { execFile, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { get } from "./browser.js";

export const inBench = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const DYD = inBench("../packages/cli/bin/dyd.js");
export const WORK = mkdtempSync(join(tmpdir(), "dyd-bench-"));

const children = new Set();
process.on("SIGINT", () => process.exit(130));
process.on("exit", () => {
  for (const child of children) child.kill();
  rmSync(WORK, { recursive: true, force: true });
});

export function installed(program) {
  return spawnSync("which", [program]).status === 0;
}

export function buildSite(folder) {
  const executable = join(mkdtempSync(join(WORK, "built-")), "site");
  execFileSync(process.execPath, [DYD, "build", folder, "-o", executable], { stdio: "pipe" });
  return executable;
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a process on the server's core. */
export function startPinned(command, env = {}, cores = "0") {
  const options = {
    cwd: WORK,
    env: { PATH: process.env.PATH, NODE_ENV: "production", ...env },
    stdio: ["ignore", "ignore", "inherit"],
  };
  const child = spawn("taskset", ["-c", cores, ...command], options);
  children.add(child);
  return child;
}

export async function stop(child) {
  child.kill();
  await once(child, "exit");
  children.delete(child);
}

export function runPinned(command) {
  return execFileSync("taskset", ["-c", "0", ...command], { cwd: WORK, encoding: "utf8", maxBuffer: 2 ** 26 });
}

/** The body of the first 200 response. */
export async function firstResponse(url) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(1)) {
    const [response] = await once(get(url), "response").catch(() => []);
    const body = response && Buffer.concat(await response.toArray()).toString();
    if (response?.statusCode === 200) return body;
  }
  throw new Error(`${url} did not answer.`);
}

export function childrenOf(pid) {
  return spawnSync("pgrep", ["-P", pid], { encoding: "utf8" }).stdout.split("\n").filter(Boolean).map(Number);
}

/** In MB, with the process's children. `field` is VmRSS for now, or VmHWM for the peak. */
export function residentMemory(pid, field = "VmRSS") {
  const own =
    Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1] ?? 0) / 1024;
  return childrenOf(pid).reduce((sum, child) => sum + residentMemory(child, field), own);
}

/** In microseconds, for all of a process's threads. */
export function processorTime(pid) {
  const ofThread = (id) => Number.parseInt(readFileSync(`/proc/${pid}/task/${id}/schedstat`, "utf8"), 10) / 1000;
  return readdirSync(`/proc/${pid}/task`).reduce((sum, id) => sum + ofThread(id), 0);
}

/** As `wrk`, over HTTP/2: eight connections with four requests under way on each. */
export async function h2load(url, seconds, headers) {
  const lines = Object.entries(headers).flatMap(([name, value]) => ["-H", `${name}: ${value}`]);
  const log = join(WORK, "h2load.log");
  rmSync(log, { force: true });
  const args = ["-c", "1", "h2load", "-c8", "-m4", `-D${seconds}`, `--log-file=${log}`, ...lines, url];
  const { stdout: report } = await promisify(execFile)("taskset", args);
  if (!/protocol: h2.* 0 failed, 0 errored.* 0 3xx/s.test(report))
    throw new Error(`Requests to ${url} failed:\n${report}`);
  const times = readFileSync(log, "utf8")
    .match(/\d+$/gm)
    .map(Number)
    .sort((a, b) => a - b);
  return { rate: Number(/([\d.]+) req\/s/.exec(report)[1]) / 1000, p99: times[Math.floor(times.length * 0.99)] / 1000 };
}

/**
 * Loads a URL on loopback from the other core, for `seconds` or until the promise `end` resolves. Returns thousands of
 * requests a second, their count, and the p99 in ms.
 */
export async function wrk(url, seconds, headers, extra = [], end = undefined) {
  const lines = Object.entries(headers).flatMap(([name, value]) => ["-H", `${name}: ${value}`]);
  const args = ["-c", "1", "wrk", "-t1", "-c32", `-d${seconds}s`, "--latency", ...lines, ...extra, url];
  const running = promisify(execFile)("taskset", args);
  end?.then(() => running.child.kill("SIGINT"));
  const { stdout: report } = await running;
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`Requests to ${url} failed:\n${report}`);
  const [, p99, unit] = /99%\s+([\d.]+)(\w+)/.exec(report);
  return {
    rate: Number(/Requests\/sec:\s+([\d.]+)/.exec(report)[1]) / 1000,
    count: Number(/(\d+) requests in/.exec(report)[1]),
    p99: p99 * { us: 0.001, ms: 1, s: 1000 }[unit],
  };
}
