import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { seeded } from "../test-support/random.ts";
import { canBoot } from "./linux-server.ts";
import { bootWithVersions } from "./versions.ts";

const URL = "http://localhost:8080";
const WAIT = { timeout: 90_000, interval: 100 };

describe.runIf(canBoot)("an install that is cut off", () => {
  let server;
  const command = (version, variables) =>
    `printf '${variables}\\n' >/root/env-$$; exec /opt/${version} install --addr :8080 --env-file /root/env-$$`;
  const settled = () =>
    vi.waitFor(async () => {
      expect(
        await server.sh("systemctl list-units --plain --no-legend 'dyd-swap*'; ls /usr/local/lib/dyd/shop || true"),
      ).not.toMatch(/dyd-swap|json/);
    }, WAIT);
  /** Resolves when the second version has migrated the database, and hangs. */
  const startHanging = async () => {
    const hangs = async () => (await server.sh("journalctl -u shop")).split("about to hang").length;
    const before = await hangs();
    const installing = server.launch(command("two", "FAULT=hang"));
    await vi.waitFor(async () => expect(await hangs()).toBeGreaterThan(before), WAIT);
    return installing;
  };

  beforeAll(async () => {
    server = await bootWithVersions();
    await server.sh(command("one", "WORD=first"));
    await server.get(`${URL}/add?n=first`);
  }, 600_000);

  test("by a power cut after its migrations is undone as the server boots", async () => {
    await startHanging();
    await server.powerOff(true);
    await server.powerOn();
    expect(await server.get(`${URL}/version`)).toBe("one first");
    expect(await server.get(`${URL}/notes`)).toBe("first");
    expect(await server.leftOver()).toBe("");
  });

  test("by the death of the unit that does the work is undone", async () => {
    const stopLoad = await server.startLoad(URL);
    const installing = await startHanging();
    await server.sh("systemctl kill -s TERM dyd-swap-shop");
    expect(await installing.exited).toBe(1);
    expect(installing.stderr).toMatch(/was cut off.*were undone.*answers again/s);
    expect(await stopLoad()).toEqual({ failures: [], lost: [] });
  });

  test("by a full disk changes nothing", async () => {
    const { code, stderr } = await server.run(`cp /usr/local/bin/shop /opt/shop
      mount -t tmpfs -o size=$(($(stat -c %s /opt/shop) + 1000000)) full /usr/local/bin; cp /opt/shop /usr/local/bin
      /opt/two install; code=$?; ls -A /usr/local/bin >&2; umount /usr/local/bin; exit $code`);
    expect(stderr).toMatch(/disk is full.*Nothing was changed.\nshop\n$/);
    expect(code).toBe(1);
    expect(await server.get(`${URL}/version`)).toBe("one first");
  });

  test("at any moment leaves one whole version, and can be run again, even twice at once", async () => {
    const random = seeded(31);
    const stopLoad = await server.startLoad(URL);
    for (const [round, signal] of ["HUP", "INT", "KILL", "KILL"].entries()) {
      const installing = server.launch(`echo $$ >/root/pid; ${command("one", `WORD=${round}`)}`);
      await sleep(300 + random.below(2500));
      await server.run(`kill -${signal} $(cat /root/pid); [ ${round} -lt 2 ] || systemctl kill -s KILL dyd-swap-shop`);
      await installing.exited;
      await settled();
      const [, word] = (await server.get(`${URL}/version`)).split(" ");
      expect(await server.sh("cat /etc/dyd/shop/environment")).toContain(word);
      expect(await server.sh("pgrep -cx shop")).toBe("1\n");
    }
    const both = await Promise.all([1, 2].map(() => server.run(command("two", "WORD=last"))));
    expect(both).toMatchObject([{ code: 0 }, { code: 0 }]);
    expect(await stopLoad()).toEqual({ failures: [], lost: [] });
    expect(await server.get(`${URL}/version`)).toBe("two last");
    expect(await server.leftOver()).toBe("");
  });
});
