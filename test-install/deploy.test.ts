import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { makeFolder, writeFiles } from "../test-support/folder.ts";
import { launch } from "../test-support/processes.ts";
import { bootServer, canBoot } from "./linux-server.ts";

const DYD = fileURLToPath(new URL("../packages/cli/bin/dyd.js", import.meta.url));
const SECRET = "s3cret $HOME %n `id` \\ é";
const AWKWARD = `a b'c"d%h$HOME\`id\`!.db`;
const WAIT = { timeout: 120_000, interval: 50 };

describe.runIf(canBoot)("dyd deploy", () => {
  const site = makeFolder();
  let server;

  const start = (args, env) =>
    launch(process.execPath, [DYD, "deploy", ...args], { cwd: site, env: { ...process.env, ...server.env, ...env } });
  const finish = async (started) => ({ code: await started.exited, stdout: started.stdout, stderr: started.stderr });
  const deploy = (args, env) => finish(start(args, env));
  const setVersion = (version, code = "") =>
    writeFiles(site, {
      "index.html": `${version} <?= process.env.GREETING?.length ?> <?= process.env.LOCAL ?? "clean" ?>`,
      "main.ts": `import { dydStart } from "./dyd.ts";\n${code}\nawait dydStart();`,
    });
  const page = (path = "/") => server.sh(`curl -sS -m 60 http://127.0.0.1:8080${path}`);
  const answerOf = (version) => `${version} ${SECRET.length} clean`;
  const uploads = () => readdirSync(server.pathOf("/usr/local/bin")).filter((name) => name.startsWith(".dyd-upload"));

  /** An environment whose ssh is `script`, which calls the real one as `real`. */
  function wrappedSsh(script) {
    const folder = makeFolder();
    const real = `real() { PATH='${server.env.PATH}' ssh "$@"; }\n[ "$1" = -G ] && { real "$@"; exit; }`;
    writeFileSync(join(folder, "ssh"), `#!/bin/bash\n${real}\n${script}\n`, { mode: 0o755 });
    return { PATH: folder + delimiter + server.env.PATH };
  }

  beforeAll(async () => {
    server = await bootServer();
    writeFiles(site, {
      "package.json": '{ "name": "@acme/Shop", "type": "module" }',
      ".env": "LOCAL=leaked\nDYD_ADDR=:1\n",
      "production.txt": `GREETING='${SECRET}'\n`,
    });
    writeFileSync(join(site, "video.mp4"), randomBytes(12e6));
    setVersion("one");
    await server.sh(`sed -i '1i printf "Welcome, without a line end"' /home/admin/.bashrc; chsh -s /bin/bash admin`);
  });

  test.each([
    ["a user whose sudo wants a password", "guest@server", "true", "true", /DYD_NO_SUDO/, /no terminal/],
    ["a user who cannot log in", "nobody@server", "true", "true", /DYD_SSH/, /Permission denied/],
    [
      "a server without sudo",
      "admin@server",
      "mv /usr/bin/sudo /root",
      "mv /root/sudo /usr/bin",
      /DYD_NO_SUDO/,
      /has no sudo/,
    ],
    [
      "a server without systemd",
      "root@server",
      "mv /run/systemd/system /run/systemd/away",
      "mv /run/systemd/away /run/systemd/system",
      /DYD_SERVER_PLATFORM/,
      /systemd is not running/,
    ],
  ])("refuses %s before it builds", async (_, destination, change, undo, code, cause) => {
    await server.sh(change);
    const result = await deploy([destination], wrappedSsh('real -o BatchMode=yes "$@"'));
    await server.sh(undo);
    expect(result.stderr).toMatch(code);
    expect(result.stderr).toMatch(cause);
    expect(result.stderr).not.toContain("building");
    expect(result.code).toBe(1);
  });

  test("the first deploy goes through sudo, keeps flags as text and secrets unseen, and ends with the URL", async () => {
    const watcher = server.launch("while [ ! -e /run/deployed ]; do ps -eww -o args; sleep 0.2; done");
    const flags = ["--addr", ":8080", "--db", AWKWARD, "--env-file", "production.txt"];
    const result = await deploy(["admin@server", ...flags], { LOCAL: "leaked", DYD_WORKERS: "many" });
    await server.sh("touch /run/deployed");
    await watcher.exited;
    expect(result.code, result.stderr).toBe(0);
    expect(result.stderr).toMatch(/connecting.*building shop for linux.*sending.*50%.*100%.*installing/s);
    expect(result.stdout).toMatch(/http:\/\/server:8080\/?\n$/);
    expect(await page()).toBe(answerOf("one"));
    expect(await page("/production.txt")).not.toContain("s3cret");
    const pid = (await server.sh("systemctl show -P MainPID shop")).trim();
    expect(readFileSync(server.pathOf(`/proc/${pid}/cmdline`), "utf8")).toContain(`${AWKWARD}\0`);
    const installs = watcher.stdout.split("\n").filter((line) => line.includes(" install "));
    expect(installs).not.toEqual([]);
    expect(installs.join()).not.toContain("--db");
    expect(watcher.stdout + result.stderr + (await server.sh("journalctl"))).not.toContain("s3cret");
    expect(uploads()).toEqual([]);
  });

  test("a second deploy sends neither Node nor an unchanged file, and asks for sudo's password at a terminal", async () => {
    setVersion("two", `globalThis.filler = "${"moves what follows ".repeat(999)}";`);
    await server.sh("echo guest:open-sesame | chpasswd; echo 'guest ALL=(ALL) ALL' >/etc/sudoers.d/guest");
    const counted = join(makeFolder(), "sent");
    const env = { ...process.env, ...wrappedSsh(`real "$@" < <(tee ${counted})`) };
    const command = `'${process.execPath}' '${DYD}' deploy ssh://guest@server:22`;
    const terminal = launch("script", ["-qec", command, "/dev/null"], { cwd: site, env, stdio: "pipe" });
    await vi.waitFor(() => expect(terminal.stdout).toContain("Password for sudo"), WAIT);
    terminal.child.stdin.write("open-sesame\r");
    expect(await terminal.exited, terminal.stdout).toBe(0);
    expect(terminal.stdout).not.toContain("open-sesame");
    expect(await page()).toBe(answerOf("two"));
    expect(readFileSync(counted).length).toBeLessThan(2e6);
  });

  test("a version that crashes prints its cause and exits with 1, and the old one answers", async () => {
    setVersion("bad", 'throw new Error("out of cheese");');
    const { code, stdout, stderr } = await deploy(["root@server"]);
    expect(stdout + stderr).toContain("out of cheese");
    expect(code).toBe(1);
    expect(await page()).toBe(answerOf("two"));
    expect(uploads()).toEqual([]);
  });

  test("a connection that is cut while sending, and a full disk, change nothing and leave nothing", async () => {
    setVersion("three");
    const cut = await deploy(["root@server"], wrappedSsh('real "$@" < <(dd bs=1 count=30000 status=none)'));
    expect(cut.stderr).toMatch(/sending.*was lost. Nothing was changed/s);
    expect(cut.code).toBe(1);
    expect(uploads()).toEqual([]);

    await server.sh("mount -t tmpfs -o size=1m tmpfs /usr/local/bin");
    const full = await deploy(["root@server"]);
    const left = uploads();
    await server.sh("umount /usr/local/bin");
    expect(full.stderr).toMatch(/No space left on device.*Nothing was changed/);
    expect([full.code, left]).toEqual([1, []]);
    expect(await page()).toBe(answerOf("two"));
  });

  test("install outlasts the connection, and the command says how to see its outcome", async () => {
    setVersion("three", "await new Promise((resolve) => setTimeout(resolve, 2000));");
    const started = start(["root@server"]);
    await vi.waitFor(() => server.sh("pgrep -f '^/usr/local/bin/.dyd-upload.* install'"), WAIT);
    await server.sh("kill $(pgrep -f '^sshd: root@notty')");
    const result = await finish(started);
    expect(result.stderr).toMatch(/lost during install.*systemctl status shop/);
    expect(result.code).toBe(1);
    await vi.waitFor(() => expect(uploads()).toEqual([]), WAIT);
    expect(await page()).toBe(answerOf("three"));
  });
});
