/** @module-tag slow */
import { describe, expect, test } from "vitest";
import { makeFolder } from "../../../test-support/folder.ts";
import { deploy, TARGETS } from "../../../test-support/servers.ts";

const FILES = {
  "loop.html": "<p>\n<? await new Promise((done) => setTimeout(done, 10));\nfor (;;); ?>",
  "chain.html": "<? const again = () => void Promise.resolve().then(again); again(); await new Promise(() => {}); ?>",
  "command.html": `<? import { execSync } from "node:child_process";\nexecSync("while kill -0 " + process.pid + "; do /bin/sleep 0.1; done"); ?>`,
  "statement.html":
    "<p>\n\n\n<? await ctx.db.transaction((tx) => tx.get`with recursive n(i) as (select ${1} union all select i + 1 from n) select max(i) from n`); ?>",
};

describe.each(TARGETS)("%s", (target) => {
  test("the watchdog names the page's own file and line", async () => {
    const site = await deploy(target, makeFolder(FILES));
    for (const [name, line] of Object.entries({ loop: 3, chain: 1, command: 2, statement: 4 })) {
      const server = await site.start(["--watchdog", "700ms"]);
      await expect(server.text(`/${name}`)).rejects.toThrow();
      expect(await server.exited).not.toBe(0);
      expect(server.stderr).toMatch(new RegExp(`^watchdog: GET /${name} is stuck .* ${name}\\.html:${line}:\\d+`));
    }
  }, 120_000);
});
