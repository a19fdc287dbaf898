import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { listFiles, makeFolder } from "../../../test-support/folder.ts";
import { layoutOf, versionFiles } from "../src/service/layout.ts";
import { remove } from "../src/service/swap/disk.ts";
import { placesOf } from "../src/service/swap/places.ts";
import {
  installedFiles,
  keepOutgoing,
  migrationsSince,
  noteMigrations,
  previousVersion,
  putBack,
  putInPlace,
  stage,
} from "../src/service/swap/versions.ts";

/** A service whose files all lie in a temporary folder. */
function makeService() {
  const root = makeFolder({ "usr/local/bin/other": "", "etc/systemd/system/other.service": "" });
  const paths = Object.entries(layoutOf("site")).map(([key, path]) => [key, join(root, path)]);
  const layout = { ...Object.fromEntries(paths), name: "site" };
  const { execPath } = process;
  onTestFinished(() => {
    process.execPath = execPath;
  });
  const begin = (program, unit, variables) => {
    // An install is run by the executable that it installs.
    process.execPath = join(makeFolder({ site: program }), "site");
    const files = [{ path: layout.serviceUnit, content: unit, mode: 0o644 }];
    if (variables) files.push({ path: layout.environment, content: variables, mode: 0o600 });
    return stage(layout, { source: process.execPath, files });
  };
  const replace = (attempt) => putInPlace(attempt, [...versionFiles(layout), layout.executable]);
  return {
    layout,
    begin,
    replace,
    install(...version) {
      replace(begin(...version));
      keepOutgoing(layout);
      for (const file of listFiles(root)) if (/\.dyd-(?:old|runner)$/.test(file)) remove(join(root, file));
    },
    running: () => textsOf({ source: layout.executable, files: installedFiles(layout) }),
    previous: () => previousVersion(layout) && textsOf(previousVersion(layout)),
  };
}

function textsOf({ source, files }) {
  return [readFileSync(source, "utf8"), ...files.map(({ content }) => content)];
}

test("a version replaces all the files of the one before, which is kept with their modes", () => {
  const service = makeService();
  service.install("one", "unit 1", "KEY=1");
  expect(service.previous()).toBeUndefined();
  service.install("two", "unit 2");
  expect(service.running()).toEqual(["two", "unit 2"]);
  expect(service.previous()).toEqual(["one", "unit 1", "KEY=1"]);
  expect(previousVersion(service.layout).files.map(({ mode }) => mode)).toEqual([0o644, 0o600]);
});

test("staging changes nothing that runs, and an attempt can be undone more than once", () => {
  const service = makeService();
  service.install("one", "unit 1");
  const attempt = service.begin("two", "unit 2", "KEY=2");
  expect(service.running()).toEqual(["one", "unit 1"]);
  service.replace(attempt);
  expect(service.running()).toEqual(["two", "unit 2", "KEY=2"]);
  putBack(service.layout, attempt);
  putBack(service.layout, attempt);
  expect(service.running()).toEqual(["one", "unit 1"]);
});

test("a first install that is undone leaves no service", () => {
  const { layout, begin, replace } = makeService();
  const attempt = begin("one", "unit 1", "KEY=1");
  replace(attempt);
  putBack(layout, attempt);
  expect([layout.executable, ...versionFiles(layout)].filter(existsSync)).toEqual([]);
});

test("new settings for the same executable do not displace an earlier executable", () => {
  const service = makeService();
  service.install("one", "unit 1");
  service.install("one", "unit 1");
  expect(service.previous()).toBeUndefined();
  service.install("one", "unit 2");
  expect(service.previous()).toEqual(["one", "unit 1"]);
  service.install("two", "unit 2");
  service.install("two", "unit 3");
  expect(service.previous()).toEqual(["one", "unit 2"]);
});

test("the migrations since the version before add up, until another takes its place", () => {
  const { layout, install } = makeService();
  const { previous } = placesOf(layout);
  install("one", "unit");
  install("two", "unit");
  noteMigrations(previous, ["1.sql"]);
  noteMigrations(previous, ["1.sql", "2.sql"]);
  expect(migrationsSince(previous)).toEqual(["1.sql", "2.sql"]);
  install("three", "unit");
  expect(migrationsSince(previous)).toEqual([]);
});
