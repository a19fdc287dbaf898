import shared from "../../test-support/vitest.config.js";

// These run only as root under a real systemd, so test-install/ tests them, in containers.
const NEED_SYSTEMD = [
  "src/service/{apply,ask-site,main,make-plan,refusals,rollback,systemctl,uninstall}.ts",
  "src/service/commands/{child,guards,run,sandbox}.ts",
  "src/service/swap/{database,handover,log,processes,replace,runner}.ts",
];

const coverage = {
  ...shared.test.coverage,
  exclude: NEED_SYSTEMD,
  provider: "custom",
  customProviderModule: "./test/support/coverage.ts",
};

export default { test: { ...shared.test, coverage, globalSetup: "./test/support/bundle.ts" } };
