import { once } from "node:events";
import { chmodSync, copyFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Agent, request, WebSocket } from "undici";
import { beforeAll, describe, expect, test } from "vitest";
import { available } from "../test-support/available.ts";
import { makeCertificate } from "../test-support/certificate.ts";
import { makeFolder, writeFiles } from "../test-support/folder.ts";
import { freePort } from "../test-support/postgres.ts";
import { launch, run } from "../test-support/processes.ts";
import { build, startServer } from "../test-support/servers.ts";
import { bootServer, canBoot } from "./linux-server.ts";

const installed = (path) => available(path, existsSync(path) && path);
const NGINX = installed("/usr/sbin/nginx");
const ANALYZE = installed("/usr/bin/systemd-analyze");
const manual = readFileSync(new URL("../docs/deployment.md", import.meta.url), "utf8");
const snippet = (language, nth = 1) => manual.split(`\`\`\`${language}\n`)[nth].split("```")[0];

let executable;
beforeAll(async () => {
  executable = await build(
    makeFolder({
      "index.html": `<? (await ctx.session()).set("a", (await ctx.form()).get("a")) ?><?= ctx.ip ?> <?= ctx.url.origin ?>`,
      "where.html": `<? import where from "where" ?><?= where ?> <?= ctx.kv.increment("n") ?>`,
      "node_modules/where/package.json": `{ "name": "where", "version": "1.0.0" }`,
      "node_modules/where/index.js": `module.exports = require("fs").realpathSync(__dirname + "/addon.node");`,
      "node_modules/where/addon.node": "",
      "socket.html": `<? await (await ctx.webSocket()).send("open") ?>`,
      "stream.html":
        "first<? await ctx.flush(); await new Promise((done) => ctx.signal.addEventListener('abort', done)) ?>",
    }),
  );
});

test.runIf(ANALYZE)("the documented units pass systemd-analyze", async () => {
  const folder = makeFolder({
    "site.service": snippet("ini").replace("/usr/local/bin/site", executable),
    "site.socket": snippet("ini", 2),
  });
  expect(await run(ANALYZE, ["verify", join(folder, "site.service"), join(folder, "site.socket")])).toEqual({
    code: 0,
    stdout: "",
    stderr: "",
  });
});

describe.runIf(canBoot)("the documented units, under systemd", () => {
  let server;
  const where = () => server.sh("curl -fsS localhost:443/where");

  beforeAll(async () => {
    server = await bootServer();
    copyFileSync(executable, server.pathOf("/usr/local/bin/site"));
    // The container can reach neither an authority nor a bucket.
    const service = snippet("ini").replace(/ --domain .*/, "");
    writeFiles(server.pathOf("/etc/systemd/system"), {
      "site.service": service,
      "site.socket": snippet("ini", 2).replace("ListenStream=80\n", ""),
    });
    await server.sh("systemctl enable --now site");
  }, 300_000);

  test("serve, with packages in the cache, and keep the data through a new version", async () => {
    expect(await where()).toMatch(/^\/var\/cache\/private\/site\/packages\/.*\/addon.node 1$/);
    copyFileSync(executable, server.pathOf("/usr/local/bin/site.new"));
    await server.sh(/^ssh server '(.*)'$/m.exec(manual)[1]);
    expect(await where()).toMatch(/ 2$/);
  });

  test("leave the executable's commands to the folder in which they are run", async () => {
    const database = async (folder) =>
      JSON.parse((await server.run(`cd ${folder}; site status --json`)).stdout).database;
    expect(await database("/var/lib/site")).toMatchObject({ location: "/var/lib/private/site/dyd.db" });
    expect(await database("/root")).toMatchObject({ location: "/root/dyd.db", state: "missing" });
  });

  test("put packages in /tmp if the cache is mounted noexec", async () => {
    await server.sh("sed -i s/^ExecPaths/NoExecPaths/ /etc/systemd/system/site.service; systemctl daemon-reload");
    await server.sh("systemctl restart site");
    expect(await where()).toMatch(/^\/tmp\/dyd-packages-/);
  });
});

test.runIf(NGINX).each(["loopback", "a Unix socket"])("the documented nginx works over %s", async (way) => {
  const cwd = makeFolder();
  chmodSync(cwd, 0o755);
  const addr = way === "loopback" ? "127.0.0.1:0" : `unix:${cwd}/http.sock`;
  const site = await startServer(executable, ["--addr", addr, "--trust-proxy", "loopback"], { cwd });
  const { cert, key } = makeCertificate();
  const origin = `https://127.0.0.1:${await freePort()}`;
  const server = snippet("nginx")
    .replace("127.0.0.1:6226", site.url.replace("http://", ""))
    .replace("443", new URL(origin).host)
    .replace("/etc/ssl/site/cert.pem", cert)
    .replace("/etc/ssl/site/key.pem", key);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    .map((kind) => `${kind}_temp_path ${kind};`)
    .join(" ");
  const prefix = makeFolder({
    "nginx.conf": `daemon off; master_process off; pid pid; events {} http { access_log off; ${temporary} ${server} }`,
  });
  launch(NGINX, ["-p", prefix, "-c", "nginx.conf", "-e", "stderr"]);

  const dispatcher = new Agent({ connect: { ca: readFileSync(cert) } });
  const forged = { "x-forwarded-for": "6.6.6.6", "x-forwarded-host": "forged.example", "x-forwarded-proto": "http" };
  const headers = { origin, "content-type": "application/x-www-form-urlencoded", ...forged };
  const post = () => request(origin, { dispatcher, method: "POST", headers, body: "a=1" });
  await expect
    .poll(post, { timeout: 15_000 })
    .toMatchObject({ statusCode: 200, headers: { "set-cookie": expect.stringContaining("Secure") } });
  expect(await (await post()).body.text()).toBe(`127.0.0.1 ${origin}`);
  const { body } = await request(`${origin}/stream`, { dispatcher });
  expect(String((await body[Symbol.asyncIterator]().next()).value)).toBe("first");
  const socket = new WebSocket(`${origin.replace("http", "ws")}/socket`, { dispatcher, headers: { origin } });
  expect((await once(socket, "message"))[0].data).toBe("open");
  socket.close();
  await dispatcher.destroy();
});
