import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test, vi } from "vitest";
import { bootServer } from "../../../test-install/linux-server.ts";
import { makeFolder } from "../../../test-support/folder.ts";
import { run } from "../../../test-support/processes.ts";
import { ROUNDS } from "../rounds.js";

const inRepository = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const PAGE = "https://127.0.0.1/sign-in";

test("deploys", async () => {
  const [server, site, bin] = [await bootServer(), makeFolder(), makeFolder()];
  cpSync(inRepository("examples/tracker"), site, { recursive: true });
  symlinkSync(inRepository("examples/node_modules"), join(site, "node_modules"));
  const [cert, key] = ["/etc/cert.pem", "/etc/key.pem"];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=server".split(" ");
  execFileSync("openssl", [...request, "-out", server.pathOf(cert), "-keyout", server.pathOf(key)], { stdio: "pipe" });
  await server.sh(`chmod 644 ${key}`);
  const counting = `#!/bin/bash\nPATH='${server.env.PATH}'\n[ "$1" = -G ] || exec < <(tee ${bin}/sent)\nexec ssh "$@"`;
  writeFileSync(join(bin, "ssh"), counting, { mode: 0o755 });

  async function deploy(...flags) {
    const mark = `<!-- ${crypto.randomUUID()} -->`;
    appendFileSync(join(site, "sign-in.html"), mark);
    const args = [inRepository("packages/cli/bin/dyd.js"), "deploy", "admin@server", "--name", "site", ...flags];
    const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
    const start = performance.now();
    const { code, stderr } = await run(process.execPath, args, { cwd: site, env });
    expect(code, stderr).toBe(0);
    expect(await server.sh(`curl -sSk ${PAGE}`)).toContain(mark);
    return { seconds: (performance.now() - start) / 1000, megabytes: statSync(join(bin, "sent")).size / 1e6 };
  }
  async function rounds() {
    const deploys = [];
    while (deploys.length < ROUNDS) deploys.push(await deploy());
    return deploys;
  }

  const first = await deploy("--addr", ":443", "--tls-cert", cert, "--tls-key", key);
  const idle = await rounds();
  const client = server.launchClient(process.execPath, [inRepository("bench/lib/deploy/load.js"), PAGE]);
  await vi.waitFor(() => expect(client.stderr).toContain("started"), { timeout: 30_000 });
  const loaded = await rounds();
  await client.stop();
  writeFileSync(process.env.RESULTS, JSON.stringify({ first, idle, loaded, load: JSON.parse(client.stdout) }));
});
