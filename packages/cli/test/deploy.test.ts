import { execFileSync } from "node:child_process";
import { createCipheriv } from "node:crypto";
import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { dyd } from "../../../test-support/servers.ts";
import { Terminal } from "../src/command-line/terminal.ts";
import { chunksOf, indexOf, parseIndex, piecesOf } from "../src/deploy/chunks.ts";
import { Connection } from "../src/deploy/connection.ts";
import { targetFor } from "../src/deploy/server-platform.ts";
import { escapeBytes, quote } from "../src/deploy/shell.ts";
import { becomeRoot } from "../src/deploy/sudo.ts";
import { upload } from "../src/deploy/upload.ts";

afterEach(() => vi.unstubAllEnvs());

const seededBytes = (seed, length) =>
  createCipheriv("aes-128-ctr", Buffer.alloc(16, seed), Buffer.alloc(16)).update(Buffer.alloc(length));
const refusal = (code, message) => ({ diagnostics: [{ code, message: expect.stringMatching(message) }] });

test.each([
  [[], 2, /DESTINATION is missing/],
  [["--", "-oProxyCommand=id"], 2, /destination cannot be/],
  [["a b"], 2, /destination cannot be/],
  [["server", "--name", "a b;$x"], 2, /not a plain service name/],
  [["server", "--workers", "many"], 2, /--workers/],
  [["server", "--domian", "a.example"], 2, /Did you mean --domain/],
  [["server", "-env-file", "missing"], 2, /cannot be read.*missing/],
  [["server", "--env-file", "dotted"], 2, /systemd cannot set/],
  [["server", "--env-file", "latin"], 1, /--env-file:1:3: .*not valid UTF-8/],
  [["server", "--log", "x"], 2, /--log cannot be/],
  [["server", "--body-limit", "big"], 2, /--body-limit cannot be/],
  [["server", "--files", "ftp://a/b"], 2, /ftp:/],
  [["server", "--db", "postgres://a/b", "--backup-to", "copies"], 2, /--backup-to is for SQLite/],
  [["server", "--domain", "example.com", "--tls-cert", "a", "--tls-key", "b"], 2, /cannot go with --tls-cert/],
  [["server", "good", "--tls-cert", "there.pem", "--backup-every", "1h", "--http-addr", ":81"], 1, /DYD_SSH/],
  [["server", "--env-file", "large"], 2, /up to 100 kB/],
  [["server", "broken"], 1, /index\.html:1/],
  [["server", "good"], 1, /needs OpenSSH's ssh.*DYD_SSH/],
])("deploy %j is refused without a server", async (args, code, message) => {
  const cwd = makeFolder({
    "good/index.html": "",
    "broken/index.html": "<? if (",
    large: "#".repeat(100_001),
    dotted: "a.b=1",
  });
  writeFileSync(join(cwd, "latin"), "A=é", "latin1");
  const result = await dyd(["deploy", ...args], { cwd, env: { PATH: cwd } });
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test("a server's platform picks the target", () => {
  expect(targetFor("Linux|x86_64|64|glibc 2.34|yes|yes", "a")).toBe("linux-x64");
  expect(targetFor("Linux|aarch64|64|glibc 3.0|yes|yes", "a")).toBe("linux-arm64");
});

test.each([
  ["FreeBSD|amd64|64||no|no", /runs FreeBSD/],
  ["Linux|riscv64|64|glibc 2.41|yes|yes", /processor is riscv64/],
  ["Linux|aarch64|32|glibc 2.36|yes|yes", /32-bit/],
  ["Linux|x86_64|64||yes|no", /musl/],
  ["Linux|x86_64|64|glibc 2.4|yes|yes", /has glibc 2.4\. .*2.34/],
  ["Linux|x86_64|64|glibc 2.36|no|yes", /install libstdc/],
  ["Linux|x86_64|64|glibc 2.36|yes|no", /systemd is not running/],
])("the platform %s is refused", async (facts, message) => {
  await expect(async () => targetFor(facts, "a")).rejects.toMatchObject(refusal("DYD_SERVER_PLATFORM", message));
});

test.each([1, 2, 3, 4, 5])("a file with moved, added and removed parts is rebuilt from little (seed %i)", (seed) => {
  const old = Buffer.concat([seededBytes(seed, 4e6), Buffer.alloc(1e6)]);
  const file = Buffer.concat([old.subarray(2e6 + seed), seededBytes(99, seed * 777), old.subarray(seed, 1.5e6)]);
  const pieces = piecesOf(chunksOf(file), file.length, parseIndex(indexOf(chunksOf(old))));
  const parts = pieces.map(({ isSent, start, length }) => (isSent ? file : old).subarray(start, start + length));
  expect(Buffer.concat(parts).equals(file)).toBe(true);
  expect(pieces.reduce((sum, { isSent, length }) => sum + (isSent ? length : 0), 0)).toBeLessThan(600_000);
});

describe.runIf(process.platform === "linux")("with a shell of this machine in place of the server's", () => {
  /** `ssh` runs `before`, and then its last argument. */
  async function connect(before = "", programs = {}) {
    const bin = makeFolder();
    const ssh = `for command; do :; done; printf 'a banner'; ${before}\neval "$command"`;
    for (const [name, script] of Object.entries({ ssh, ...programs }))
      writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    vi.stubEnv("PATH", bin + delimiter + process.env.PATH);
    const connection = new Connection("server");
    onTestFinished(() => connection.close());
    await connection.answer();
    return connection;
  }

  /** Uploads, and resolves to the megabytes of each attempt and the uploaded file's path. */
  async function send(connection, bytes, installed) {
    let log = "";
    const stderr = { write: (text) => (log += text) };
    await upload(connection, bytes, installed, new Terminal({ stdout: stderr, stderr, env: {} }));
    const sizes = [...log.matchAll(/sending ([\d.]+)/g)].map(([, size]) => Math.round(size));
    return { sizes, path: await connection.ask('say "$upload"') };
  }

  test("words and bytes arrive as they are", async () => {
    const word = "a b'c\"d%s$HOME`id`\\n\\\n!é\\c ";
    const bytes = Buffer.from(Array.from({ length: 512 }, (_, index) => (index % 2 ? 0x31 : index / 2)));
    const script = `say $({ printf %s ${quote(word)}; printf %b ${quote(escapeBytes(bytes))}; } | base64 -w 0)`;
    expect(await (await connect()).ask(script)).toBe(Buffer.concat([Buffer.from(word), bytes]).toString("base64"));
  });

  test("input that is no script, or a script that was cut off, is not run", async () => {
    const folder = makeFolder();
    for (const lineFor of [() => `x touch ${folder}/a\n`, (token) => `${token} touch ${folder}/b`]) {
      const connection = await connect();
      await connection.write(lineFor(connection.token));
      await connection.close();
    }
    expect(readdirSync(folder)).toEqual([]);
  });

  test("sudo's own refusal is passed on", async () => {
    const connection = await connect("", { id: "echo 1000", sudo: "echo not in the sudoers file >&2; exit 1" });
    await expect(becomeRoot(connection)).rejects.toMatchObject(refusal("DYD_NO_SUDO", /not in the sudoers/));
  });

  test("an upload reuses the installed version, unless that is damaged", async () => {
    const installed = join(makeFolder(), "a site");
    const first = seededBytes(1, 3e6);
    const second = Buffer.concat([Buffer.from("moved"), first]);
    const whole = await send(await connect(), first, installed);
    expect([whole.sizes, statSync(whole.path).mode & 0o777]).toEqual([[3], 0o700]);
    renameSync(whole.path, installed);

    const small = await send(await connect(), second, installed);
    execFileSync("dd", ["if=/dev/zero", `of=${installed}`, "seek=2000", "count=1", "conv=notrunc", "status=none"]);
    const repeated = await send(await connect(), second, installed);
    expect([small.sizes, repeated.sizes]).toEqual([[0], [0, 3]]);
    for (const { path } of [small, repeated]) expect(readFileSync(path).indexOf(second)).toBe(0);
  });

  test("an upload that cannot be written is refused, and neither it nor a dead shell's stays", async () => {
    const folder = makeFolder({ ".dyd-upload-99999999": "dead", [`.dyd-upload-${process.pid}`]: "under way" });
    const connection = await connect("trap '' XFSZ; ulimit -f 100");
    await expect(send(connection, seededBytes(1, 3e6), join(folder, "site"))).rejects.toMatchObject(
      refusal("DYD_UPLOAD", /File too large.*Nothing was changed/),
    );
    await connection.close();
    expect(readdirSync(folder)).toEqual([`.dyd-upload-${process.pid}`]);
  });
});
