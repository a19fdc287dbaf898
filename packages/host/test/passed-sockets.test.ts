/** @module-tag slow */
import { once } from "node:events";
import { existsSync } from "node:fs";
import { Agent, request } from "node:http";
import { connect } from "node:http2";
import { describe, expect, test } from "vitest";
import { hasPebble, startAuthority } from "../../../test-support/authority.ts";
import { available } from "../../../test-support/available.ts";
import { makeFolder, writeFiles } from "../../../test-support/folder.ts";
import { freePort } from "../../../test-support/postgres.ts";
import { launch } from "../../../test-support/processes.ts";
import { program } from "./support/site.ts";

const ACTIVATE = "/usr/bin/systemd-socket-activate";
/** Stands for systemd: it holds the sockets, and starts the site again whenever it ends. */
const RESTARTING = `while [ ! -e stop ]; do sh -c 'echo "pid $$"; LISTEN_PID=$$ exec ${process.execPath} server.mjs "$@"' sh "$@"; done`;

const versionOf = (name) =>
  program(`await startServer({
    setup: (app) => app.bind("/", async (ctx, write) => write("${name} %d", await ctx.kv.increment("n"))),
  });`);

async function activated(ports, flags, env = {}) {
  const cwd = makeFolder();
  const install = (version) => writeFiles(cwd, { "server.mjs": versionOf(version) });
  install("old");
  const sockets = ports.flatMap((port) => ["-l", `127.0.0.1:${port}`]);
  const variables = Object.entries({ NODE_V8_COVERAGE: process.env.NODE_V8_COVERAGE ?? "", ...env }).flatMap((pair) => [
    "-E",
    pair.join("="),
  ]);
  const holder = launch(ACTIVATE, [...sockets, ...variables, "/bin/sh", "-c", RESTARTING, "sh", ...flags], { cwd });
  await expect.poll(() => holder.stderr.match(/Listening on/g)).toHaveLength(ports.length);
  const restart = () => process.kill(Number(holder.stdout.match(/(?<=^pid )\d+/gm).at(-1)));
  const stop = () => {
    writeFiles(cwd, { stop: "" });
    restart();
    return holder.exited;
  };
  return { holder, install, restart, stop };
}

describe.runIf(available(ACTIVATE, existsSync(ACTIVATE)))("with socket activation", () => {
  test.each(["1", "2"])("a deploy under load on %s workers fails no request", async (workers) => {
    const port = await freePort();
    const site = await activated([port], ["--workers", workers]);
    const answers = [];
    let isLoading = true;
    const load = Array.from({ length: 8 }, async (_, index) => {
      const agent = new Agent({ keepAlive: index % 2 === 0 });
      while (isLoading) {
        const asked = once(request(`http://127.0.0.1:${port}`, { agent, method: "POST" }).end(), "response");
        answers.push(await asked.then(async ([response]) => (await response.toArray()).join("")).catch(String));
      }
      agent.destroy();
    });
    const reaches = (version) => expect.poll(() => answers.at(-1), { timeout: 60_000 }).toMatch(version);
    try {
      for (const [from, to] of [
        ["old", "new"],
        ["new", "old"],
      ]) {
        await reaches(from);
        await expect.poll(() => site.holder.stdout).toMatch(/listening on \S+\n.*\n$/);
        site.install(to);
        site.restart();
        await reaches(to);
      }
    } finally {
      isLoading = false;
      await Promise.all(load);
      await site.stop();
    }
    expect(answers.filter((answer) => !/^(?:old|new) \d+$/.test(answer))).toEqual([]);
    expect(Math.max(...answers.slice(-100).map((answer) => Number(answer.slice(4))))).toBe(answers.length);
  });

  test.runIf(hasPebble)("--domain tells its two sockets apart, whatever their order", async () => {
    const [authority, port] = [await startAuthority(), await freePort()];
    const site = await activated([authority.httpPort, port], ["--domain", "a.test", ...authority.flags], authority.env);
    try {
      expect(
        (await fetch(`http://127.0.0.1:${authority.httpPort}`, { redirect: "manual" })).headers.get("location"),
      ).toBe(`https://a.test:${port}/`);
      await expect.poll(() => site.holder.stdout, { timeout: 60_000 }).toContain("got a certificate");
      const session = connect(`https://127.0.0.1:${port}`, { servername: "a.test", ca: authority.root });
      expect((await session.request().toArray()).join("")).toBe("old 1");
      session.close();
    } finally {
      await site.stop();
    }
  });
});
