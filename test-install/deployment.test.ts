import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Agent, request } from "undici";
import { beforeAll, expect, test } from "vitest";
import { available } from "../test-support/available.ts";
import { makeCertificate } from "../test-support/certificate.ts";
import { makeFolder } from "../test-support/folder.ts";
import { freePort } from "../test-support/postgres.ts";
import { launch, run } from "../test-support/processes.ts";
import { build, startServer } from "../test-support/servers.ts";

const installed = (path) => available(path, existsSync(path) && path);
const NGINX = installed("/usr/sbin/nginx");
const ANALYZE = installed("/usr/bin/systemd-analyze");
const manual = readFileSync(new URL("../docs/deployment.md", import.meta.url), "utf8");
const snippet = (language) => manual.split(`\`\`\`${language}\n`)[1].split("```")[0];

let executable;
beforeAll(async () => {
  executable = await build(
    makeFolder({
      "index.html": `<? (await ctx.session()).set("a", (await ctx.form()).get("a")) ?><?= ctx.ip ?> <?= ctx.url.origin ?>`,
      "stream.html":
        "first<? await ctx.flush(); await new Promise((done) => ctx.signal.addEventListener('abort', done)) ?>",
    }),
  );
});

test.runIf(ANALYZE)("the documented unit passes systemd-analyze", async () => {
  const folder = makeFolder({ "site.service": snippet("ini").replace("/usr/local/bin/site", executable) });
  expect(await run(ANALYZE, ["verify", join(folder, "site.service")])).toEqual({ code: 0, stdout: "", stderr: "" });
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
  await dispatcher.destroy();
});
