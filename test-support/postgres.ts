import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { afterAll } from "vitest";
import { makeFolder } from "./folder.ts";

const DEBIAN = "/usr/lib/postgresql";
const PLACES = [
  ...(process.env.PATH ?? "").split(delimiter),
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN) : []).map((version) => join(DEBIAN, version, "bin")),
];

export const binaries = PLACES.findLast((folder) => existsSync(join(folder, "initdb")));
export const PASSWORD = "secret-7f3a";

const clusters = new Set();
afterAll(() => {
  for (const cluster of clusters) cluster.stop();
});

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A throwaway server on loopback, in a time zone that is not UTC. `files` go into its data folder. */
export async function startCluster(settings = "", files = {}) {
  const cwd = makeFolder({ password: PASSWORD });
  // PostgreSQL refuses to run as root.
  const id = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  const user = process.getuid() === 0 ? { uid: id("-u"), gid: id("-g") } : {};
  const own = (path) => user.uid && chownSync(path, user.uid, user.gid);
  const tool = (name, ...args) =>
    execFileSync(join(binaries, name), ["-D", "data", ...args], { cwd, ...user, stdio: "pipe" });
  own(cwd);
  tool(
    "initdb",
    "-U",
    "test",
    "--pwfile",
    "password",
    "-A",
    "scram-sha-256",
    "-E",
    "UTF8",
    "--locale",
    "C",
    "--no-sync",
  );
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(cwd, "data", name), content, { mode: 0o600 });
    own(join(cwd, "data", name));
  }
  const port = await freePort();
  const options = `-h 127.0.0.1 -p ${port} -k '' -c fsync=off -c timezone=Asia/Tokyo ${settings}`;
  const cluster = {
    url: `postgres://test:${PASSWORD}@127.0.0.1:${port}/postgres`,
    start() {
      tool("pg_ctl", "start", "-l", "log", "-o", options);
      clusters.add(cluster);
    },
    stop(mode = "immediate") {
      tool("pg_ctl", "stop", "-m", mode);
      clusters.delete(cluster);
    },
  };
  cluster.start();
  return cluster;
}
