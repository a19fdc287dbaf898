import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { makeFolder } from "../test-support/folder.ts";
import { build } from "../test-support/servers.ts";
import { bootServer, canBoot } from "./linux-server.ts";

const SITE = {
  "package.json": `{ "name": "@acme/Shop" }`,
  "main.ts": `import { dydStart } from "./dyd.ts"; await dydStart(process.env.OWN ? { addr: process.env.OWN } : {});`,
  "index.html": `<?= ctx.kv.increment("visits") ?>`,
  "process.html": `<? return Response.json({ args: process.argv.slice(2), env: process.env }) ?>`,
};
const TEXT = `a b "c" 'd' %n 100% $HOME $\{HOME} \\n \\ ; é日本\n\tend\\`;
const quote = (word) => `'${word.replaceAll("'", `'\\''`)}'`;

describe.runIf(canBoot)("install", () => {
  let server;
  const write = (path, text) => writeFileSync(server.pathOf(path), text);
  const install = (args) => server.sh(`/root/site install ${args}`);
  const get = (port, path = "") => server.sh(`curl -fsS -m 60 localhost:${port}/${path}`);
  const processAt = async (port) => JSON.parse(await get(port, "process"));
  const snapshot = () =>
    server.sh(
      "find /etc/systemd/system /etc/dyd /usr/local ! -type d -printf '%p %i %T@\\n' | sort; ls /var/lib /var/lib/private",
    );

  beforeAll(async () => {
    server = await bootServer();
    copyFileSync(await build(makeFolder(SITE)), server.pathOf("/root/site"));
  });

  test("flags and variables reach the site as they were given, and secrets show nowhere", async () => {
    write("/root/env", `A=\`${TEXT}\`\nexport B="x\\ny" # note\nSECRET=hunter2\nPORT=8001\n`);
    const flags = `--files ${quote(TEXT)} --db 'a?token=hunter2'`;
    expect(await install(`--env-file /root/env ${flags}`)).toContain("shop answers at http://localhost:8001");
    const expected = {
      args: ["--files", TEXT],
      env: { A: TEXT, B: "x\ny", SECRET: "hunter2", DYD_DB: "a?token=hunter2" },
    };
    expect(await processAt(8001)).toMatchObject(expected);
    const shown = "systemctl cat shop; systemctl show shop; journalctl; cat /proc/[0-9]*/cmdline || true";
    expect(await server.sh(shown)).not.toContain("hunter2");
    expect((await server.run("runuser -u guest cat /etc/dyd/shop/environment")).stderr).toContain("Permission denied");

    await install("");
    expect(await processAt(8001)).toMatchObject(expected);
    const output = await install("--log text");
    expect(output).toMatch(/drop: --db \*\*\*, --files a b/);
    const { args, env } = await processAt(8001);
    expect([args, env.SECRET, env.DYD_DB]).toEqual([["--log", "text"], "hunter2", undefined]);
  });

  test("a second site listens at its own default address, and then on a Unix socket", async () => {
    expect(await server.sh("echo OWN=:8002 | /root/site install --name blog -env-file -")).toContain("localhost:8002");
    expect([await get(8002), await get(8002), await get(8001)]).toEqual(["1", "2", "1"]);
    await install("--name blog --addr 'unix:/run/blog/a %n.sock'");
    const script =
      "systemctl restart blog; runuser -u guest -- curl -fsS --unix-socket '/run/blog/a %n.sock' localhost";
    expect(await server.sh(script)).toBe("3");
  });

  test("a refusal names its cause and changes nothing", async () => {
    await server.sh(`mkdir -p /opt/bin /var/lib/ledger; touch /opt/bin/tool /var/lib/ledger/books /root/key.pem
      cp /bin/true /usr/local/bin/other; ln /root/site /opt/site`);
    const before = await snapshot();
    for (const [script, cause] of [
      ["runuser -u guest /opt/site install", "needs root"],
      ["unshare -m sh -c 'mount -t tmpfs tmpfs /run; /opt/site install'", "needs systemd"],
      ["/opt/site install --name new --addr :22", "Port 22 is taken by another program"],
      ["/opt/site install --name new --addr 127.0.0.1:8001", "is taken by shop.socket"],
      ["/opt/site install --name 'a $b'", "not a plain service name"],
      ["/opt/site install --name ssh", "another service"],
      ["/opt/site install --name other", "another program, /usr/local/bin/other"],
      ["PATH=$PATH:/opt/bin /opt/site install --name tool", "another program, /opt/bin/tool"],
      ["/opt/site install --name guest", "a user"],
      ["/opt/site install --name ledger", "/var/lib/ledger"],
      ["/opt/site install --body-limit much", "--body-limit"],
      ["/opt/site install --files s3://key:hunter2@bucket", "AWS_"],
      ["/opt/site install --backup-to /mnt/x", "can write only in /var/lib/shop"],
      ["/opt/site install --tls-cert /root/key.pem --tls-key /root/key.pem", "cannot read"],
      ["echo A=1 | /opt/site install --env-file /dev/stdin", "--env-file"],
      ["/opt/site uninstall --name ssh", "No site is installed as ssh"],
    ]) {
      const { code, stderr } = await server.run(script);
      expect([script, code > 0, stderr]).toEqual([script, true, expect.stringContaining(cause)]);
      expect(stderr).not.toContain("hunter2");
    }
    expect(await snapshot()).toBe(before);
  });

  test("uninstall leaves the data, and another install finds it", async () => {
    expect(await server.sh("blog uninstall")).toContain("Its data stays in /var/lib/blog");
    expect(await server.sh("find /etc/systemd /usr/local -name '*blog*'; systemctl list-units -q --all 'blog*'")).toBe(
      "",
    );
    await install("--name blog --addr localhost:8002");
    expect(await get(8002)).toBe("4");
    expect((await processAt(8002)).env.OWN).toBeUndefined();
  });

  test("a site that was set up by hand is taken over with its data, flags, socket, .env and drop-ins", async () => {
    const manual = readFileSync(new URL("../docs/deployment.md", import.meta.url), "utf8");
    const unit = (name) => manual.split(`\`\`\`ini\n# ${name}\n`)[1].split("```")[0];
    const start = "ExecStart=/usr/local/bin/site --db 'my site.db' \\\n --backup-to backups\nLimitNOFILE=4321";
    write("/etc/systemd/system/site.service", unit("site.service").replace(/^ExecStart=.*/m, start));
    write("/etc/systemd/system/site.socket", unit("site.socket").replace(/443\n.*/, "127.0.0.1:8003"));
    mkdirSync(server.pathOf("/etc/systemd/system/site.service.d"));
    write("/etc/systemd/system/site.service.d/own.conf", "[Service]\nEnvironment=B=drop-in\n");
    await server.sh("cp /root/site /usr/local/bin/site; systemctl enable --now site");
    expect(await get(8003)).toBe("1");
    await server.sh("echo A=dotenv >/var/lib/site/.env");

    expect(await install("--name site")).toContain("http://127.0.0.1:8003");
    expect(await get(8003)).toBe("2");
    expect(await processAt(8003)).toMatchObject({
      args: ["--db", "my site.db", "--backup-to", "backups"],
      env: { A: "dotenv", B: "drop-in" },
    });
    expect(await server.sh("systemctl show site -P LimitNOFILE")).toBe("4321\n");
  });
});
