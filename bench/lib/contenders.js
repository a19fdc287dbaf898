import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync } from "node:zlib";
import { CHROME_HEADERS, visit } from "./browser.js";
import { fillDatabase, PEER_SESSION } from "./data.js";
import { buildSite, firstResponse, freePort, inBench, installed, startPinned, WORK } from "./processes.js";

/** Debian's golang-github-mattn-go-sqlite3-dev puts the driver here. */
const GOPATH = process.env.GOPATH ?? "/usr/share/gocode";
const PHP_FPM = readdirSync("/usr/sbin").find((name) => name.startsWith("php-fpm"));

export const STYLE_SHEET = Array.from({ length: 1000 }, (_, n) => `.c${n}{top:${(n * 7919) % 100_000}px}`.padEnd(20))
  .join("")
  .padEnd(20_480);

let built;

function copyBenchSite(name) {
  const folder = join(WORK, name);
  execFileSync("cp", ["-rT", inBench("site"), folder]);
  writeFileSync(join(folder, "style.css"), STYLE_SHEET);
  return folder;
}

export function buildBenchSite() {
  return (built ??= buildSite(copyBenchSite("site")));
}

/** The same site, with three middleware that only call `next`. */
function buildWithMiddleware() {
  const folder = copyBenchSite("site-with-middleware");
  copyFileSync(inBench("middleware/main.ts"), join(folder, "main.ts"));
  return buildSite(folder);
}

function phpCommands(port) {
  for (const name of ["fpm.conf", "nginx.conf"]) {
    const text = readFileSync(inBench(`peers/php/${name}`), "utf8");
    writeFileSync(
      join(WORK, name),
      text.replaceAll("@WORK", WORK).replace("@PORT", port).replace("@SCRIPT", inBench("peers/php/index.php")),
    );
  }
  return [
    [`/usr/sbin/${PHP_FPM}`, "-FR", "-y", "fpm.conf"],
    ["/usr/sbin/nginx", "-p", WORK, "-c", "nginx.conf", "-e", "stderr"],
  ];
}

function goCommands() {
  const env = { ...process.env, GOPATH, GO111MODULE: "off" };
  execFileSync("go", ["build", "-o", join(WORK, "go-peer"), inBench("peers/main.go"), inBench("peers/issues.go")], {
    env,
  });
  return [["./go-peer"]];
}

const onNode = (file) => (_port, workers) => [
  [process.execPath, ...(workers > 1 ? [inBench("peers/cluster.js")] : []), inBench(`peers/${file}`)],
];

const onDyd =
  (build, ...flags) =>
  (port, workers) => [[build(), "--addr", `127.0.0.1:${port}`, "--workers", workers, ...flags]];

/** Other builds of dyd, which race only where a suite names them. */
const VARIANTS = {
  "dyd, three middleware": onDyd(buildWithMiddleware),
  "dyd, --slow off": onDyd(buildBenchSite, "--slow", "off"),
  "dyd, --watchdog 3s": onDyd(buildBenchSite, "--watchdog", "3s"),
};

/** For each contender that is installed, the commands that make it serve on a port. */
export const CONTENDERS = {
  dyd: onDyd(buildBenchSite),
  "node:http": onNode("bare.js"),
  "Fastify + Eta": onNode("fastify.js"),
  Hono: onNode("hono.js"),
  "Express + EJS": onNode("express.js"),
  ...(installed("go") && existsSync(join(GOPATH, "src/github.com/mattn/go-sqlite3")) && { "Go net/http": goCommands }),
  ...(PHP_FPM && existsSync("/usr/sbin/nginx") && { "PHP-FPM + nginx": phpCommands }),
  ...(installed("bun") && { Bun: () => [["bun", inBench("peers/bun.js")]] }),
};

/** dyd, and the peers that match both `pattern` and the variable PEERS. */
export function contenderNames(pattern = /./) {
  const wanted = new RegExp(process.env.PEERS ?? "", "i");
  return Object.keys(CONTENDERS).filter((name) => name === "dyd" || (pattern.test(name) && wanted.test(name)));
}

/** Starts one on a new database. `headers` are those of a browser that has signed in. */
export async function startContender(name, { workers = 1, newDatabase, tls } = {}) {
  const port = await freePort();
  const url = `${tls ? "https" : "http"}://127.0.0.1:${port}`;
  const DB = await fillDatabase(newDatabase?.() ?? join(WORK, `${port}.db`));
  writeFileSync(join(WORK, "style.css"), STYLE_SHEET);
  writeFileSync(join(WORK, "style.css.br"), brotliCompressSync(STYLE_SHEET));
  const env = { PORT: port, DB, DYD_DB: DB, ...(tls && { DYD_TLS_CERT: tls.cert, DYD_TLS_KEY: tls.key }) };
  const isDyd = name === "dyd" || name in VARIANTS;
  const children = (CONTENDERS[name] ?? VARIANTS[name])(port, workers).map((command) =>
    startPinned(command, env, `0-${workers - 1}`),
  );
  // dyd's is a transaction, which turns AsyncLocalStorage on: a real site has run one.
  await firstResponse(`${url}/${isDyd ? "mixed" : "hello"}`);
  const Cookie = isDyd ? (await visit(`${url}/sign-in`)).cookie : `session=${PEER_SESSION}`;
  return { url, children, database: DB, headers: { ...CHROME_HEADERS, Cookie } };
}
