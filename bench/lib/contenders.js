import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSite, freePort, inBench, installed, startPinned, WORK } from "./processes.js";
import { Sqlite } from "./sqlite.js";

/** Debian's golang-github-mattn-go-sqlite3-dev puts the driver here. */
const GOPATH = process.env.GOPATH ?? "/usr/share/gocode";
const PHP_FPM = readdirSync("/usr/sbin").find((name) => name.startsWith("php-fpm"));

export const STYLE_SHEET = Array.from({ length: 1000 }, (_, n) => `.c${n}{top:${(n * 7919) % 100_000}px}`.padEnd(20))
  .join("")
  .padEnd(20_480);

/** The same twelve rows for everyone, a third of them with something to escape. */
function makeDatabase(name) {
  const path = join(WORK, `${name.replace(/\W/g, "")}.db`);
  const db = new Sqlite(path);
  db.exec("pragma journal_mode = wal; create table notes (id integer primary key, body text not null)");
  const endings = [
    "nothing in it needs an escape, like most text",
    `<script>alert("it's & more")</script>`,
    "plain words, then 日本語 and a café",
  ];
  for (let id = 1; id <= 12; id++)
    db.prepare("insert into notes values (?, ?)").run(id, `Note ${(id * 7) % 13} says: ${endings[id % 3]}.`);
  db.close();
  return path;
}

export function buildBenchSite() {
  const folder = join(WORK, "site");
  execFileSync("cp", ["-rT", inBench("site"), folder]);
  writeFileSync(join(folder, "style.css"), STYLE_SHEET);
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
  execFileSync("go", ["build", "-o", join(WORK, "go-peer"), inBench("peers/main.go")], { env });
  return [["./go-peer"]];
}

const onNode = (file) => () => [[process.execPath, inBench(`peers/${file}`)]];

/** For each contender that is installed, the commands that make it serve on a port. */
export const CONTENDERS = {
  dyd: (port) => [[buildBenchSite(), "--addr", `127.0.0.1:${port}`]],
  "node:http": onNode("bare.js"),
  "Fastify + Eta": onNode("fastify.js"),
  Hono: onNode("hono.js"),
  "Express + EJS": onNode("express.js"),
  ...(installed("go") && existsSync(join(GOPATH, "src/github.com/mattn/go-sqlite3")) && { "Go net/http": goCommands }),
  ...(PHP_FPM && existsSync("/usr/sbin/nginx") && { "PHP-FPM + nginx": phpCommands }),
  ...(installed("bun") && { Bun: () => [["bun", inBench("peers/bun.js")]] }),
};

export async function startContender(name) {
  const port = await freePort();
  const DB = makeDatabase(name);
  writeFileSync(join(WORK, "style.css"), STYLE_SHEET);
  const children = CONTENDERS[name](port).map((command) => startPinned(command, { PORT: port, DB, DYD_DB: DB }));
  return { url: `http://127.0.0.1:${port}`, children };
}
