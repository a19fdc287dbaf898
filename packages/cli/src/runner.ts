// The entry point of a worker, and of the site under `dyd dev`. It runs the compiled site that its parent sends.
import { runSite, type SiteRun } from "./compile/run-site.ts";
import { devHost } from "./dev/dev-host.ts";

process.once("message", (run: SiteRun) => runSite(run, run.devSocket ? devHost(run.devSocket) : {}));
process.send?.("dyd:waiting");
