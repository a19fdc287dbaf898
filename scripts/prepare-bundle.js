// Makes the root package installable from git. npm does not know `workspace:`, so every package is built here and put
// into bundle/, and the root's own dependencies bring what they need from the registry.
import { execSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

function buildCopy(work) {
  // In a copy, since npm and pnpm cannot share one node_modules.
  cpSync(".", work, {
    recursive: true,
    filter: (path) => !/^(?:node_modules|bundle|\.git|\.turbo)$/.test(basename(path)),
  });
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: "1" };
  execSync("pnpm install --frozen-lockfile --ignore-scripts && pnpm run build", {
    cwd: work,
    env,
    stdio: ["ignore", 2, 2],
  });
}

function assemble(work) {
  rmSync("bundle", { recursive: true, force: true });
  for (const folder of readdirSync("packages")) {
    const built = join(work, "packages", folder);
    const { name, version, type, exports, files } = JSON.parse(readFileSync(join(built, "package.json"), "utf8"));
    const place = name === "dyd" ? "bundle" : join("bundle", "node_modules", name);
    for (const file of files) cpSync(join(built, file), join(place, file), { recursive: true });
    writeFileSync(join(place, "package.json"), JSON.stringify({ name, version, type, exports }));
  }
}

// pnpm runs this script too, as it sets the workspace up.
if (!process.env.npm_config_user_agent?.startsWith("pnpm")) {
  const work = mkdtempSync(join(tmpdir(), "dyd-bundle-"));
  try {
    buildCopy(work);
    assemble(work);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}
