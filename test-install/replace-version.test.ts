import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { makeCertificate } from "../test-support/certificate.ts";
import { canBoot } from "./linux-server.ts";
import { bootWithVersions } from "./versions.ts";

const URL = "https://localhost:8443";
const FLAGS = "--addr :8443 --tls-cert /opt/cert.pem --tls-key /opt/key.pem";
const WHOLE = { failures: [], lost: [] };

// Each test starts from what the one before it left.
describe.runIf(canBoot)("replacing a service's version", () => {
  let server;
  const install = (version, variables, flags = "") =>
    server.run(`printf '${variables}\\n' >/root/env; /opt/${version} install --env-file /root/env ${flags}`);
  const version = () => server.get(`${URL}/version`);

  beforeAll(async () => {
    server = await bootWithVersions();
    const { cert, key } = makeCertificate();
    writeFileSync(server.pathOf("/opt/cert.pem"), readFileSync(cert));
    writeFileSync(server.pathOf("/opt/key.pem"), readFileSync(key));
  }, 600_000);

  test("a first install that fails leaves no service", async () => {
    const { code, stderr } = await install("one", "FAULT=after", `${FLAGS} --workers 2`);
    expect(stderr).toMatch(/crashed after the start.*shop is not installed/s);
    expect(code).toBe(1);
    expect(await server.sh("systemctl list-units --all --plain --no-legend 'shop.*'; ls -A /usr/local/bin")).toBe("");
    expect(await server.leftOver()).toBe("");
  });

  test("a first install answers, and has no version before it", async () => {
    expect(await install("one", "WORD=old", FLAGS)).toMatchObject({ code: 0, stderr: "" });
    expect(await version()).toBe("one old");
    expect(await server.run("shop rollback")).toMatchObject({ code: 1, stderr: expect.stringMatching(/no version/) });
  });

  test.each([
    ["crashes", "FAULT=crash", /crashed before the start/],
    ["crashes just after dydStart", "FAULT=after", /crashed after the start.*003_tags.sql\) were undone/s],
    ["hangs", "FAULT=hang\\nDYD_START_TIMEOUT=3", /within 3 s.*about to hang.*were undone/s],
  ])("a version that %s is undone, and no request notices", async (_, variables, cause) => {
    const stopLoad = await server.startLoad(URL);
    const { code, stderr } = await install("two", `WORD=new\\n${variables}`);
    expect(stderr).toMatch(cause);
    expect(stderr).toContain("The old version answers again.");
    expect(stderr).not.toContain("listening on");
    expect(code).toBe(1);
    expect(await stopLoad()).toEqual(WHOLE);
    expect(await version()).toBe("one old");
    expect(await server.leftOver()).toBe("");
  });

  test("a command that writes during an attempt waits, and loses nothing", async () => {
    const installing = install("two", "FAULT=hang\nDYD_START_TIMEOUT=3");
    const record = server.pathOf("/usr/local/lib/dyd/shop/database.json");
    await vi.waitFor(() => expect(existsSync(record)).toBe(true), 60_000);
    await server.sh(`shop sql --write "insert into notes values ('by cron')"`);
    expect((await installing).stderr).toContain("were undone");
    expect(await server.get(`${URL}/notes`)).toContain("by cron");
  });

  test("a second migration that fails is undone with the first, and so is a new port", async () => {
    await server.sh("shop sql --write 'create table tags (name text)'");
    const { code, stderr } = await install("two", "WORD=new", "--addr :8080 --workers 2");
    expect(stderr).toMatch(/003_tags.sql:1:1 failed.*\(002_rename.sql\) were undone/s);
    expect(code).toBe(1);
    expect(await server.get(`${URL}/add?n=1`)).toBe("one");
    expect((await server.run("curl localhost:8080")).code).toBe(7);
    await server.sh("shop sql --write 'drop table tags'");
  });

  test.each([1, 2])("a version is taken back, with what it acknowledged, if one of %i workers fails", async (count) => {
    const stopLoad = await server.startLoad(URL);
    const { code, stderr } = await install("one", "WORD=new\\nFAULT=late", `${FLAGS} --workers ${count}`);
    expect(stderr).toContain("crashed while serving");
    expect(code).toBe(1);
    expect((await stopLoad()).lost).toEqual([]);
    expect(await version()).toBe("one old");
  });

  test("the new version answers while the old one still finishes a request", async () => {
    const slow = server.get(`${URL}/slow`);
    await vi.waitFor(() => expect(existsSync(server.pathOf("/var/lib/private/shop/slow"))).toBe(true), 30_000);
    const installing = install("one", "WORD=newer");
    await vi.waitFor(async () => expect(await version()).toBe("one newer"), { timeout: 60_000, interval: 200 });
    await server.sh("rm /var/lib/shop/slow");
    expect(await slow).toBe("one kept");
    expect((await installing).code).toBe(0);
    // The request started this program after the old version was told to stop.
    expect((await server.run("pgrep -x sleep")).stdout).toBe("");
  });

  test("a good version takes over under load, also with workers, and no request waits for a job", async () => {
    const written = (name) =>
      vi.waitFor(() => expect(existsSync(server.pathOf(`/var/lib/private/shop/${name}`))).toBe(true), 60_000);
    const stopLoad = await server.startLoad(URL);
    await server.get(`${URL}/work`);
    await written("working");
    const installing = install("two", "WORD=new", `${FLAGS} --workers 2`);
    await written("interrupted");
    expect(await version()).toBe("one newer");
    const { code, stdout } = await installing;
    expect(stdout).toContain("migrated 003_tags.sql");
    expect(code).toBe(0);
    expect((await install("two", "WORD=new")).code).toBe(0);
    expect(await stopLoad()).toEqual(WHOLE);
    expect(await version()).toBe("two new");
    expect((await server.get(`${URL}/notes`)).match(/by a job/g)).toHaveLength(1);
    expect(await server.sh("ls /var/lib/shop/ /usr/local/lib/dyd/shop")).not.toMatch(/migrating|outgoing/);
    expect(await server.sh("systemctl show -p KillMode -p RestartUSec shop")).not.toMatch(/none|1d/);
  });

  test("rollback returns to the version before with its settings, keeps the data and names the migrations", async () => {
    const notes = await server.get(`${URL}/notes`);
    const { code, stdout } = await server.run("shop rollback");
    expect(stdout).toMatch(/migrations have run since.*002_rename.sql, 003_tags.sql/);
    expect(code).toBe(0);
    expect(await version()).toBe("one newer");
    expect(await server.sh("systemctl cat shop")).not.toContain("--workers");
    expect(await server.sh("shop rollback")).not.toContain("migrations");
    expect(await server.get(`${URL}/notes`)).toBe(notes);
  });

  test("a service that has used up its start limit is mended, on a new port", async () => {
    await server.sh("echo FAULT=crash >>/etc/dyd/shop/environment; systemctl restart shop");
    const isLimited = async () => {
      await server.run("systemctl restart shop");
      expect(await server.sh("journalctl -u shop")).toContain("repeated too quickly");
    };
    await vi.waitFor(isLimited, { timeout: 60_000 });
    expect((await install("two", "WORD=moved", "--addr :8080")).code).toBe(0);
    expect(await server.get("localhost:8080/version")).toBe("two moved");
  });
});
