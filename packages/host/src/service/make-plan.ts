import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Invocation, UsageError } from "../command-line/flags.ts";
import { inform, warn } from "../process/output.ts";
import { readEnvFile } from "../settings/env-file.ts";
import { type ServerSettings, type StartOptions, serverSettings } from "../settings/settings.ts";
import { askSite } from "./ask-site.ts";
import { checkAppOptions } from "./check-settings.ts";
import { givenVariables, readGivenFile } from "./given-variables.ts";
import type { Layout } from "./layout.ts";
import type { Plan } from "./plan.ts";
import { addrsOf, checkStreamsAreFree, planSocket } from "./plan-socket.ts";
import { type PresentUnit, readUnit, textAt, variablesIn } from "./present-units.ts";
import { checkNameIsFree } from "./refusals.ts";
import { droppedFlags, joinFlags, type ServerFlags, splitFlags, variableOf } from "./server-flags.ts";
import { urlOf } from "./streams.ts";
import { canBeWritten, commandWords, environmentText, parseEnvironment, parseUnit, valuesOf } from "./unit-syntax.ts";
import { serviceUnit } from "./unit-text.ts";
import { checkPaths } from "./usable-paths.ts";

/** Works out what `install` with these flags is to do, or throws the reason why it cannot. It changes nothing. */
export async function makePlan(layout: Layout, commandFlags: Invocation["flags"]): Promise<Plan> {
  const { name: _, "env-file": envFile, ...given } = commandFlags;
  checkNameIsFree(layout);
  const service = readUnit(layout.serviceUnit);
  const remembered = rememberedFlags(layout, service);
  const flags = chooseFlags(layout, service, given, remembered);
  const { args, secrets } = splitFlags(flags);
  const environment = envFile
    ? environmentText(givenVariables(await readGivenFile(String(envFile)), warn))
    : textAt(layout.environment);
  const secretFlags = environmentText(secrets);

  const unit = [...parseUnit(serviceUnit(layout, args, [], service.own)), ...service.dropIns];
  const planned = { [layout.environment]: environment, [layout.secretFlags]: secretFlags };
  const dotEnv = readEnvFile(join(existsSync(layout.data) ? layout.data : layout.privateData, ".env"));
  const variables = { ...dotEnv, ...variablesIn(unit, layout, (path) => planned[path] ?? textAt(path)) };
  checkPaths(layout, unit, (flag) => settingOf(flag, flags, variables));

  // The site's code is run only if its options can matter.
  const isSettled = Boolean(settingOf("addr", flags, variables) && attempt(() => settingsOf(layout, flags, variables)));
  const options = isSettled ? {} : askSite(process.execPath, variables);
  const settings = settingsOf(layout, flags, variables, options);
  const settingsBefore = attempt(() =>
    settingsOf(layout, remembered, { ...dotEnv, ...variablesIn(unit, layout) }, options),
  );
  const addrsBefore = service.text && settingsBefore ? addrsOf(settingsBefore) : undefined;
  const socket = await planSocket(layout.name, readUnit(layout.socketUnit), {
    addrs: addrsOf(settings),
    addrsBefore,
    isExplicit: Boolean(given.addr ?? given["http-addr"]),
    isCertain: options !== undefined,
  });
  await checkStreamsAreFree(layout, socket.streams, addrsBefore);

  const dropped = droppedFlags(remembered, flags);
  if (dropped.length > 0) inform(`These flags replace those remembered, and drop: ${dropped.join(", ")}`);
  const isHttps = Boolean(settings.domains ?? settings.app.tls);
  return {
    layout,
    source: process.execPath,
    files: [
      { path: layout.serviceUnit, content: serviceUnit(layout, args, socket.streams, service.own), mode: 0o644 },
      { path: layout.socketUnit, content: socket.text, mode: 0o644 },
      { path: layout.environment, content: environment, mode: 0o600 },
      { path: layout.secretFlags, content: secretFlags, mode: 0o600 },
    ],
    socketChanges: socket.changes,
    addr: socket.addr,
    isHttps,
    url: urlOf(socket.addr, isHttps, settings.domains?.names[0]),
    flags,
    variables,
  };
}

function rememberedFlags(layout: Layout, { own, dropIns }: PresentUnit): ServerFlags {
  const settings = [...own, ...dropIns];
  const [, ...args] = commandWords(
    valuesOf(settings, "ExecStart")[0] ?? "",
    layout.name,
    variablesIn(settings, layout),
  );
  try {
    return joinFlags(args, parseEnvironment(textAt(layout.secretFlags)));
  } catch (error) {
    throw new Error(`Correct the ExecStart line of ${layout.name}.service: ${(error as Error).message}`);
  }
}

function chooseFlags(
  { name }: Layout,
  { dropIns }: PresentUnit,
  given: ServerFlags,
  remembered: ServerFlags,
): ServerFlags {
  if (Object.keys(given).length === 0) return remembered;
  const unwritable = Object.keys(given).find((flag) => !canBeWritten(String(given[flag])));
  if (unwritable) throw new UsageError(`--${unwritable} has a Unicode noncharacter, which systemd cannot pass on.`);
  const differs = Object.keys({ ...given, ...remembered }).some((flag) => given[flag] !== remembered[flag]);
  if (differs && dropIns.some(({ key }) => key === "ExecStart"))
    throw new Error(
      `A drop-in sets ExecStart, so these flags would do nothing. Change them there: systemctl edit ${name}`,
    );
  return given;
}

function settingOf(flag: string, flags: ServerFlags, variables: NodeJS.Dict<string>): string | undefined {
  return flags[flag]?.toString() ?? (variables[variableOf(flag)] || undefined);
}

/** The settings that the service would have. Throws at a bad one, as its start would. */
function settingsOf(
  { data }: Layout,
  flags: ServerFlags,
  variables: NodeJS.Dict<string>,
  options: StartOptions = {},
): ServerSettings {
  const inData = { ...flags };
  for (const flag of ["tls-cert", "tls-key"]) {
    const path = settingOf(flag, flags, variables);
    // A credential is there only for the running service.
    if (path) inData[flag] = path.startsWith("/run/credentials/") ? "/dev/null" : resolve(data, path);
  }
  const settings = serverSettings(inData, variables, options);
  checkAppOptions(settings.app);
  return settings;
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
