import { chmodSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { givenVariables, readGivenFile } from "../src/service/given-variables.ts";
import { layoutOf } from "../src/service/layout.ts";
import { serviceNameFor } from "../src/service/name.ts";
import { planSocket } from "../src/service/plan-socket.ts";
import { variablesIn } from "../src/service/present-units.ts";
import { droppedFlags, joinFlags, splitFlags } from "../src/service/server-flags.ts";
import { checkStreamIsFree, overlap, streamOf, urlOf } from "../src/service/streams.ts";
import { commandWords, environmentText, parseEnvironment, parseUnit, valuesOf } from "../src/service/unit-syntax.ts";
import { serviceUnit, socketUnit } from "../src/service/unit-text.ts";
import { checkPaths } from "../src/service/usable-paths.ts";
import { makeSite } from "./support/site.ts";

const SITE = layoutOf("site");
const TEXTS = [
  "a b",
  `"it's"`,
  "100% %n %%",
  "$HOME $$ ${A}",
  "a\\",
  "\\n",
  ";",
  "-x",
  "a\nb\r\t",
  "é 日本 😀",
  "`#`",
  " a ",
];

test("the written units are those of the manual, and two environment files", () => {
  const manual = readFileSync(new URL("../../../docs/deployment.md", import.meta.url), "utf8");
  const documented = (name) => parseUnit(manual.split(`\`\`\`ini\n# ${name}\n`)[1].split("```")[0]);
  const withoutFiles = (settings) => settings.filter(({ key }) => key !== "EnvironmentFile");
  const { args } = splitFlags({ domain: "example.com", "backup-to": "s3://bucket/site" });
  expect(withoutFiles(parseUnit(serviceUnit(SITE, args, ["443", "80"])))).toEqual(
    withoutFiles(documented("site.service")),
  );
  expect(parseUnit(socketUnit("site", ["443", "80"], true))).toEqual(documented("site.socket"));
});

test.each(TEXTS)("%j is remembered as it was given, as a flag and as a variable", (text) => {
  const flags = { db: text, "no-jobs": true, "no-compress": false };
  const [line] = valuesOf(parseUnit(serviceUnit(SITE, splitFlags(flags).args, [])), "ExecStart");
  expect(joinFlags(commandWords(line, "site", { HOME: "/", A: "a" }).slice(1), {})).toEqual(flags);
  expect(parseEnvironment(environmentText({ A: text, B: "" }))).toEqual({ A: text, B: "" });
});

test.each([
  ["db", "postgres://user:hunter2@db/site"],
  ["db", "postgresql://db/site?password=hunter2"],
  ["acme-eab-key", "hunter2"],
  ["acme-directory", "https://hunter2@ca.example/directory"],
])("--%s %s stays out of the unit and of messages", (flag, value) => {
  const flags = { [flag]: value, workers: "2" };
  const { args, secrets } = splitFlags(flags);
  expect(args).toEqual(["--workers", "2"]);
  expect(joinFlags(args, secrets)).toEqual(flags);
  expect(droppedFlags(flags, {})).toEqual([`--${flag} ***`, "--workers 2"]);
});

test("a unit that was written by hand is read as systemd reads it, and its additions stay", () => {
  const before = parseUnit(`[Service]
ExecStart=/usr/local/bin/site --db '%S/%N/a b.db' \\
  # a comment
  $MORE --log $\{LOG} --health /\\x61
Environment="MORE=--workers 2" LOG=text
EnvironmentFile=-/etc/%N.env
LimitNOFILE = 65536
Restart=always`);
  const variables = variablesIn(before, SITE, (path) => ({ "/etc/site.env": "# A=1\nLOG = json \nB='a\\b'" })[path]);
  expect(variables).toEqual({ MORE: "--workers 2", LOG: "json", B: "a\\b" });
  expect(commandWords(valuesOf(before, "ExecStart")[0], "site", variables).slice(1).join("|")).toBe(
    "--db|/var/lib/site/a b.db|--workers|2|--log|json|--health|/a",
  );
  const text = serviceUnit(SITE, [], [], before);
  expect(text).toMatch(/\[Service\]\nEnvironment=.*\nEnvironmentFile=-\/etc\/%N.env\nLimitNOFILE=65536\n$/);
  expect(serviceUnit(SITE, [], [], parseUnit(text))).toBe(text);
});

test("the default name is a plain form of the site's, and a given one must be plain", () => {
  const names = ["shop", "@acme/Shop", "My Café!", "example.com"];
  expect(names.map((name) => serviceNameFor(name))).toEqual(["shop", "shop", "my-cafe", "example-com"]);
  for (const name of ["", "日本", "2048"]) expect(() => serviceNameFor(name)).toThrow("Give one with --name");
  for (const name of ["a b", "../a", "a@b", "a.socket", "-a", "A", "a%n", "a$", "a\n", "a".repeat(32)])
    expect(() => serviceNameFor("site", name)).toThrow("not a plain service name");
});

test("a name that could be that of a deploy's own units or folder is refused", () => {
  for (const name of ["dyd-swap", "dyd-swap-shop", "dyd-recover-shop", "dyd-undo-shop", "dyd-command-shop-1"])
    expect(() => serviceNameFor(name)).toThrow("dyd keeps");
  expect(serviceNameFor("dyd-swapmeet")).toBe("dyd-swapmeet");
});

test("addresses are written as systemd takes them", async () => {
  const addrs = [":80", "8080", "127.0.0.1:80", "[::1]:80", "unix:/run/a b.sock"];
  expect(await Promise.all(addrs.map(streamOf))).toEqual(["80", "8080", "127.0.0.1:80", "[::1]:80", "/run/a b.sock"]);
  await expect(streamOf(":0")).rejects.toThrow("fixed port");
  for (const path of ["a.sock", "/a\nb", "/a\\", `/${"a".repeat(107)}`])
    await expect(streamOf(`unix:${path}`)).rejects.toThrow("absolute path");
  expect(
    ["[::]:80", "127.0.0.1:80", "127.0.0.2:80", "81", "/a"].filter((other) => overlap("127.0.0.1:80", other)),
  ).toEqual(["[::]:80", "127.0.0.1:80"]);
});

test.each([
  [":443", true, "example.com", "https://example.com"],
  [":8443", true, "example.com", "https://example.com:8443"],
  [":80", false, undefined, "http://localhost"],
  ["[::1]:6226", false, undefined, "http://[::1]:6226"],
  ["unix:/run/a", false, undefined, "unix:/run/a"],
])("the URL of %s", (addr, isHttps, domain, url) => expect(urlOf(addr, isHttps, domain)).toBe(url));

test("an address is taken while a program listens there", async () => {
  const folder = makeFolder({ file: "" });
  for (const address of [{ host: "127.0.0.1", port: 0 }, { path: join(folder, "socket") }]) {
    const server = createServer((client) => client.destroy());
    onTestFinished(() => server.close());
    await new Promise((resolve) => server.listen(address, resolve));
    const stream = address.path ?? `127.0.0.1:${server.address().port}`;
    await expect(checkStreamIsFree(stream)).rejects.toThrow("is taken by another program");
    await new Promise((resolve) => server.close(resolve));
    await checkStreamIsFree(stream);
  }
  await expect(checkStreamIsFree(join(folder, "file"))).rejects.toThrow("not a socket");
});

test("a socket that was chosen by hand stays until the settings ask for another", async () => {
  const plan = (text, wishes, dropIn = "") =>
    planSocket(
      "site",
      { text, own: parseUnit(text), dropIns: parseUnit(dropIn) },
      { addrs: [":6226"], addrsBefore: [":6226"], isCertain: true, ...wishes },
    );
  const [byHand, written] = [socketUnit("site", ["8080"], false), socketUnit("site", ["8080"], true)];
  expect(await plan(byHand, {})).toMatchObject({ text: byHand, addr: ":8080", changes: false });
  expect(await plan(byHand, { isExplicit: true })).toMatchObject({ addr: ":6226", changes: true });
  expect(await plan(byHand, { addrs: [":443", ":80"] })).toMatchObject({ streams: ["443", "80"], addr: ":443" });
  expect(await plan(written, {})).toMatchObject({ addr: ":6226", changes: true });
  expect(await plan(written, { isCertain: false })).toMatchObject({ text: written, changes: false });
  const dropIn = "[Socket]\nListenStream=\nListenStream=9000";
  expect(await plan(written, {}, dropIn)).toMatchObject({ addr: ":9000", changes: false });
  await expect(plan(written, { isExplicit: true }, dropIn)).rejects.toThrow("would listen on :9000");
  await expect(plan("", { addrs: [":80", ":80"] })).rejects.toThrow("a port each");
});

test("a path is refused unless the service can use it", () => {
  const check = (flags, dropIn = "") =>
    checkPaths(SITE, parseUnit(serviceUnit(SITE, [], []) + dropIn), (flag) => flags[flag]);
  check({ db: "/var/lib/site/a.db", files: "uploads", "backup-to": "s3://bucket/a" });
  for (const path of ["/mnt/x", "../other", "/var/lib/site2", "/tmp/a"])
    expect(() => check({ "backup-to": path })).toThrow("can write only in /var/lib/site");
  check({ db: "/mnt/x/a.db" }, "[Service]\nReadWritePaths=-/mnt/x/");
  const key = join(makeFolder({ key: "" }), "key");
  chmodSync(key, 0o600);
  expect(() => check({ "tls-key": key })).toThrow("cannot read");
  check({ "tls-key": key }, "[Service]\nSupplementaryGroups=ssl-cert");
  expect(() => check({}, "[Service]\nWorkingDirectory=/srv/site")).toThrow("works in /srv/site");
});

test("--env-file is read as a .env is, and what systemd cannot set is refused", async () => {
  const read = async (text) => givenVariables(await readGivenFile(join(makeFolder({ env: text }), "env")));
  expect(await read(`export A="a\\nb" # note\r\nB='\\$x'`)).toEqual({ A: "a\nb", B: "\\$x" });
  await expect(read("a.b=1")).rejects.toThrow("systemd cannot set");
  await expect(read("A=\uFFFF")).rejects.toThrow("systemd cannot set");
  await expect(read(`A=${"a".repeat(100_000)}`)).rejects.toThrow("100 kB");
  await expect(readGivenFile(makeFolder())).rejects.toThrow("cannot be read");
});

test("a program that is no executable refuses install, and says what to build", async () => {
  const refusal = await makeSite("await startServer();").run("install");
  expect(refusal).toMatchObject({ code: 2, stderr: expect.stringContaining("without --js") });
});
