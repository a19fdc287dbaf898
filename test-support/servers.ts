import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { makeFolder } from "./folder.ts";
import { launch, run } from "./processes.ts";

export const DYD = fileURLToPath(new URL("../packages/cli/bin/dyd.js", import.meta.url));

export function dyd(args, options) {
  return run(process.execPath, [DYD, ...args], options);
}

/** Starts a server and resolves once it says where it listens. */
export async function startServer(program, args, options) {
  const server = launch(program, args, options);
  const url = await new Promise((resolve, reject) => {
    server.child.stdout.on("data", () => {
      const announced = /^listening on (\S+)\n/m.exec(server.stdout)?.[1];
      if (announced) resolve(announced);
    });
    server.exited.then((code) => reject(new Error(`The server ended with ${code}:\n${server.stderr}`)));
  });
  const request = (path, init) => fetch(url + path, { redirect: "manual", ...init });
  return Object.assign(server, { url, request, text: async (path, init) => (await request(path, init)).text() });
}

export const ANY_PORT = ["--addr", "127.0.0.1:0"];

export function serve(folder, args = [], options = {}) {
  return startServer(process.execPath, [DYD, "serve", folder, ...ANY_PORT, ...args], options);
}

export async function build(folder, args = []) {
  const executable = join(makeFolder(), "site");
  const { code, stderr } = await dyd(["build", folder, "-o", executable, ...args]);
  if (code !== 0) throw new Error(`The build ended with ${code}:\n${stderr}`);
  return executable;
}

export const TARGETS = ["serve", "executable"];

/**
 * One site on one target, so that a suite can run on both. The executable runs in an empty folder with an empty
 * environment, so with no Node on its PATH. `home` is the working directory either way.
 */
export async function deploy(target, folder) {
  const executable = target === "executable" && (await build(folder));
  const home = executable ? makeFolder() : folder;
  const command = (name, args, env) =>
    executable
      ? [executable, name === "serve" ? args : [name, ...args], { cwd: home, env: { PATH: "", ...env } }]
      : [process.execPath, [DYD, name, ...args], { cwd: home, env: { ...process.env, ...env } }];
  return {
    home,
    executable,
    start: (args = [], env = {}) => startServer(...command("serve", [...ANY_PORT, ...args], env)),
    startAsGiven: (args = [], env = {}) => startServer(...command("serve", args, env)),
    run: (name, args = [], env = {}) => run(...command(name, args, env)),
  };
}
