import { copyFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { makeFolder } from "../test-support/folder.ts";
import { run } from "../test-support/processes.ts";
import { build } from "../test-support/servers.ts";
import { bootServer, canBoot } from "./linux-server.ts";

const SITE = {
  "package.json": `{ "name": "shop", "type": "module" }`,
  "main.ts": `import { existsSync } from "node:fs";
import { dydStart } from "./dyd.ts";
if (existsSync("tell")) console.error(\`loaded by \${process.getuid()} with \${process.env.FIRST} \${process.env.SECOND}\`);
if (existsSync("crash") && process.env.LISTEN_FDS) throw new Error("crashed");
await dydStart();`,
  "migrations/001_notes.sql": "create table notes (text text);",
  "migrations/002_tags.sql": "create table tags (name text);",
  "migrations/003_unique.sql": "create unique index once on notes (text);",
  "index.html": `<?= (await ctx.db.get("select count(*) as n from notes")).n ?>`,
  "put.html": `<? await ctx.files.put("a.txt", ctx.query.get("text")) ?>`,
  "get.html": `<?= await (await ctx.files.get("a.txt")).text() ?>`,
};
const ENDLESS = "with recursive n(i) as (select 1 union all select i + 1 from n) select";
const STOP = "systemctl stop shop.socket shop.service";

describe.runIf(canBoot)("the commands of an installed executable", () => {
  let server;
  const get = (path) => server.sh(`curl -fsS 'localhost:8080${path}'`);
  const leftOver = () => server.sh("ls /run/systemd/system | grep dyd-command || true");

  beforeAll(async () => {
    const executable = await build(makeFolder(SITE));
    server = await bootServer();
    copyFileSync(executable, server.pathOf("/opt/shop"));
    await server.sh(`echo FIRST=hush-hush >/root/variables
      /opt/shop install --addr :8080 --db 'my 100% $shop.db' --env-file /root/variables
      curl -fsS localhost:8080
      echo SECOND=two >/var/lib/shop/.env
      printf 'SECOND=wrong\\nDYD_FILES=wrong\\n' >/root/.env`);
  }, 300_000);

  test("run as the service's user and with its settings, not the caller's", async () => {
    const { stdout, stderr } = await server.run(`cd /root; touch /var/lib/shop/tell
      FIRST=wrong DYD_DB=wrong.db shop status --json; rm /var/lib/shop/tell`);
    const uid = (await server.sh("stat -c %u /proc/$(systemctl show -P MainPID shop)")).trim();
    expect(uid).not.toBe("0");
    expect(stderr).toBe(`loaded by ${uid} with hush-hush two\n`);
    expect(JSON.parse(stdout)).toMatchObject({
      service: { name: "shop", state: "running" },
      database: { location: expect.stringMatching(/\/shop\/my 100% \$shop\.db$/), state: "ok" },
    });
    expect(await leftOver()).toBe("");
  });

  test("take arguments as text, and keep them out of the journal", async () => {
    await server.sh(`shop sql --write "insert into notes values ('50%n \\$HOME \\"private\\" \\\\n')"`);
    const rows = JSON.parse(await server.sh("shop sql --json 'select * from notes'"));
    expect(rows).toEqual([{ text: '50%n $HOME "private" \\n' }]);
    expect(await server.sh("journalctl -o export")).not.toMatch(/into notes|hush-hush/);
  });

  test("keep their exit codes, and end when the pipe closes", async () => {
    expect(await server.run("shop sql 'select * from none'")).toMatchObject({ code: 1, stdout: "" });
    expect((await server.run("shop status --workers 0")).code).toBe(2);
    expect(await server.run(`shop sql --json '${ENDLESS} i from n' | head -c 1`)).toEqual({
      code: 0,
      stdout: "[",
      stderr: "",
    });
  });

  test.each(["INT", "KILL"])("end on SIG%s, and leave nothing behind", async (signal) => {
    const command = server.launch(`echo $$; exec shop sql --json '${ENDLESS} i from n where i < 5000 or i < 0'`);
    await expect.poll(() => command.stdout, { timeout: 30_000 }).toContain("[");
    await server.sh(`kill -${signal} ${Number.parseInt(command.stdout, 10)}`);
    expect(await command.exited).toBe(`SIG${signal}`);
    await expect.poll(leftOver, { timeout: 30_000 }).toBe("");
  });

  test("see the caller's terminal", async () => {
    const env = { ...process.env, ...server.env };
    const { code, stdout } = await run("ssh", ["-tt", "admin@server", "sudo shop sql 'select 41 + 1'"], { env });
    expect([code, stdout]).toEqual([0, expect.stringContaining("42")]);
  });

  test("back up to the caller's paths, and restore from them once the service and its socket are stopped", async () => {
    await get("/put?text=first");
    const count = await get("/");
    await server.sh("cd /root; shop backup nightly.db; shop backup 'all backups/'; test -s /root/nightly.db");
    await server.sh(`shop sql --write "insert into notes values ('later')"`);
    await get("/put?text=second");
    expect(await server.sh("cd /root; shop backups 'all backups'")).toMatch(/dyd-.*\.db\n$/);

    const refused = await server.run("systemctl stop shop.service; cd /root; shop restore './all backups'");
    const commands = `  ${STOP}\n  shop restore './all backups'\n  systemctl start shop\n`;
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining(commands) });
    await server.sh(`cd /root\n${commands}`);
    expect([await get("/"), await get("/get")]).toEqual([count, "first"]);

    await server.sh(`cd /root; ${STOP}; rm /var/lib/shop/my*.db; shop restore ./nightly.db; systemctl start shop`);
    expect(await get("/")).toBe(count);
    expect(await server.sh("find /var/lib/shop/ -uid 0 ! -name .env")).toBe("");
  });

  test("give a way back from a failed migration that can be pasted", async () => {
    const undo = ["drop table tags", "drop index once", "delete from dyd_migrations where name > '002'"];
    for (const statement of [...undo, "insert into notes values ('twin'), ('twin')"])
      await server.sh(`shop sql --write "${statement}"`);
    const { stderr } = await server.run("shop migrate");
    await server.sh(/^ +(systemctl stop .* restore .*)$/m.exec(stderr)[1]);
    expect((await server.run("shop sql 'select * from tags'")).stderr).toContain("no such table");
    await server.sh("shop restore /root/nightly.db; systemctl start shop");
  });

  test("work on another database that --db names", async () => {
    await server.sh("cd /root; shop migrate --db other.db");
    expect(await server.sh("cd /root; shop sql --db other.db --json 'select * from notes'")).toBe("[]\n");
  });

  test("do not let the site's .env aim root at another folder", async () => {
    const { code, stderr } = await server.run(`echo DYD_FILES=/etc >>/var/lib/shop/.env
      shop backup /root/taken/; code=$?; sed -i /DYD_FILES/d /var/lib/shop/.env; exit $code`);
    expect([code, stderr]).toEqual([2, expect.stringContaining("/etc, leads out of /var/lib/shop")]);
  });

  test("refuse to restore during an install", async () => {
    const { code, stderr } = await server.run("flock /run/dyd-shop.lock shop restore /root/nightly.db");
    expect([code, stderr]).toEqual([1, expect.stringMatching(/install/)]);
  });

  test("make no new database for a user who is not root, or for the bare name", async () => {
    const guest = await server.run("cd /home/guest; chown guest .; runuser -u guest shop migrate");
    expect(guest).toMatchObject({ code: 2, stderr: expect.stringContaining("sudo shop migrate") });
    const bare = await server.run("cd /home/guest; shop");
    expect(bare).toMatchObject({ code: 2, stderr: expect.stringContaining("systemctl start shop") });
    expect(await server.sh("find /home/guest -name '*.db'")).toBe("");
  });

  test("leave a copy elsewhere to its own folder", async () => {
    await server.sh("mkdir /root/copy; cd /root/copy; /opt/shop migrate; test -s dyd.db");
  });

  test("work while the service is stopped or has failed, and say so", async () => {
    const stopped = await server.run(`${STOP}; shop status`);
    expect(stopped.code).toBe(1);
    expect(stopped.stdout).toMatch(/! service +shop, stopped\n.*\n +-> Run systemctl start shop\n {2}database/);
    await server.sh("touch /var/lib/shop/crash; systemctl start shop || true");
    const state = async () => JSON.parse((await server.run("shop status --json")).stdout);
    await expect.poll(state, { timeout: 60_000 }).toMatchObject({
      service: { state: "failed" },
      database: { state: "ok" },
      problems: expect.arrayContaining([
        expect.objectContaining({ advice: expect.stringContaining("journalctl -u shop") }),
      ]),
    });
  });
});
