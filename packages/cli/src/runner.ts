// The entry point of a worker process. It runs the compiled site that its parent sends.
import { runSite, type SiteRun } from "./compile/run-site.ts";

process.once("message", (run: SiteRun) => runSite(run));
process.send?.("dyd:waiting");
