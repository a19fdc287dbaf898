import { existsSync, mkdirSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { TRIAL_VARIABLE, type TrialMessage } from "../../trial/messages.ts";
import type { Layout } from "../layout.ts";
import { systemctl, unitProperties } from "../systemctl.ts";
import { ENDED, openChannel } from "./channel.ts";
import { writeSynced } from "./disk.ts";
import { endOfLog, logOf, type Start } from "./log.ts";
import { type Places, placesOf } from "./places.ts";
import { followProcesses, kill, POLL_MS, processesOf, runsIn, stop, stopJobs } from "./processes.ts";

const START_LIMIT_S = 30;
const MIGRATION_LIMIT_S = 600;
/** How long a version must go on running once it listens. */
const PROBATION_MS = 1000;
/** How long the rest of main.ts is watched for a failure. */
const LOAD_WATCH_MS = 5000;
const LOG_POLL_MS = 250;

export class StartFailure extends Error {
  log: string[] = [];
}

export interface Handover {
  socketChanges: boolean;
  /** Hears each step before the starting version may go on. If it throws, the start has failed. */
  onStep?(message: TrialMessage): void;
  onPoll?(): void;
}

/**
 * Until `release`, systemd leaves the old version running when it starts the new one, and tries each start only once.
 * A pending restart also keeps the socket from starting the service, so no limit is used up.
 */
export function holdService({ dropIn, trialVariables }: Places): void {
  const settings = ["KillMode=none", "Restart=always", "RestartSec=1d"];
  // Without NonBlocking, the start would make the socket block under the version that still accepts on it.
  settings.push("NonBlocking=yes", `EnvironmentFile=-${trialVariables}`);
  rmSync(trialVariables, { force: true });
  mkdirSync(dirname(dropIn), { recursive: true });
  writeSynced(dropIn, `[Unit]\nStartLimitIntervalSec=0\n[Service]\n${settings.join("\n")}\n`, 0o644);
}

/** Call once one whole version is in place, so that a power cut leaves nothing to settle. */
export function releaseService({ dropIn, trialVariables, recoveryLink, recoveryUnit }: Places): void {
  for (const path of [dropIn, trialVariables, recoveryLink, recoveryUnit]) rmSync(path, { force: true });
  systemctl("daemon-reload");
}

/** For a unit that may not exist. */
export function trySystemctl(...args: string[]): void {
  try {
    systemctl(...args);
  } catch {
    // What depends on it fails with a cause of its own.
  }
}

/**
 * Starts the installed version of a held service beside the one that runs, stops that one when the new one asks, and
 * resolves once the new one has served for a moment. One that fails before it serves is killed.
 */
export async function handOver(layout: Layout, { socketChanges, onStep, onPoll }: Handover): Promise<void> {
  const places = placesOf(layout);
  const { service } = places;
  const earlier = followProcesses(service);
  let stopping: Promise<void> | undefined;
  const stopEarlier = (): Promise<void> => (stopping ??= stop(service, earlier));
  const seen = new Map<TrialMessage["step"], number>();
  let [pongs, chosenLimit, limit, limitFrom] = [0, 0, START_LIMIT_S, performance.now()];
  let failure: Error | undefined;
  const allow = (seconds: number): void => {
    [limit, limitFrom] = [chosenLimit || seconds, performance.now()];
  };
  const handle = async (message: TrialMessage): Promise<void> => {
    if (failure) throw failure;
    if (message.step === "hello" && message.timeout) chosenLimit = parseLimit(message.timeout);
    onStep?.(message);
    seen.set(message.step, performance.now());
    if (message.step === "pong") pongs++;
    // Requests wait from the moment that the old version stops accepting, so its jobs end before that.
    if (message.step === "take-over" && message.alone) await stopJobs(service, earlier());
    if (message.step === "take-over") await (message.alone ? stopEarlier() : void stopEarlier());
    if (["migrating", "copied"].includes(message.step)) allow(MIGRATION_LIMIT_S);
    if (["hello", "migrated", "ready"].includes(message.step)) allow(START_LIMIT_S);
    if (message.step === "take-over") limitFrom = performance.now();
  };
  const channel = await openChannel(places.channel, handle, (error) => (failure ??= error));
  let start: Start | undefined;
  try {
    writeSynced(places.trialVariables, `${TRIAL_VARIABLE}="${channel.address}"\n`, 0o600);
    const since = Math.floor(Date.now() / 1000);
    await restart(layout, socketChanges, stopEarlier);
    const { InvocationID, ExecMainPID } = unitProperties(service, "InvocationID", "ExecMainPID");
    const started: Start = { invocation: InvocationID, pid: Number(ExecMainPID), since, earlier: earlier() };
    start = started;
    const until = async (isDone: () => boolean): Promise<void> => {
      for (; ; await sleep(POLL_MS)) {
        onPoll?.();
        if (failure) throw failure;
        if (!runsIn(service, started.pid)) throw new Error(ENDED);
        if (isDone()) return;
        if (performance.now() - limitFrom > limit * 1000)
          throw new Error(`it did not answer within ${limit} s. If it needs longer, set DYD_START_TIMEOUT in seconds.`);
      }
    };
    const age = (step: TrialMessage["step"]): number => performance.now() - (seen.get(step) ?? Infinity);
    let nextLook = performance.now() + LOG_POLL_MS;
    // An executable from before `install` existed tells only its log.
    const logSaysListening = (): boolean => {
      if (seen.has("hello") || performance.now() < nextLook) return false;
      const says = logOf(started).some((line) => line.startsWith("listening on "));
      nextLook = performance.now() + LOG_POLL_MS;
      return says;
    };
    await until(() => seen.has("listening") || logSaysListening());
    if (!seen.has("hello")) for (const step of ["ready", "listening", "loaded"] as const) await handle({ step });
    void stopEarlier();
    limitFrom = Infinity;
    await until(() => age("listening") > (seen.has("loaded") ? PROBATION_MS : LOAD_WATCH_MS));
    allow(START_LIMIT_S);
    const asked = channel.ping();
    await until(() => pongs >= asked);
    await stopEarlier();
    await until(() => true);
  } catch (error) {
    failure = error as Error;
    const thrown = new StartFailure(failure.message);
    if (!seen.has("ready")) await killAllBut(service, earlier());
    if (start) thrown.log = endOfLog(start);
    throw thrown;
  } finally {
    channel.close();
  }
}

export async function killAllBut(service: string, spared: number[]): Promise<void> {
  const others = processesOf(service).filter((pid) => !spared.includes(pid));
  await kill(service, others);
}

function parseLimit(text: string): number {
  if (/^[1-9]\d{0,4}$/.test(text) && Number(text) <= 86_400) return Number(text);
  throw new Error(`DYD_START_TIMEOUT must be a number of seconds from 1 to 86400, not ${JSON.stringify(text)}.`);
}

async function restart(layout: Layout, socketChanges: boolean, stopEarlier: () => Promise<void>): Promise<void> {
  const { service, socket } = placesOf(layout);
  trySystemctl("reset-failed", service, socket);
  if (socketChanges) {
    trySystemctl("stop", service, socket);
    void stopEarlier();
  }
  if (existsSync(layout.socketUnit)) {
    try {
      systemctl("start", socket);
    } catch {
      // The version before may still hold the port.
      await stopEarlier();
      systemctl("start", socket);
    }
  }
  systemctl(socketChanges ? "start" : "restart", service);
}
