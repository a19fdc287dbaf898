// For dyd's other packages. Nothing here is covered by the compatibility promise.
export type { AnyJob } from "./api.ts";
export { countJobs, discardJob, failedJobIds, findJob, type JobCounts, type JobDetails } from "./inspection.ts";
export { type JobGroup, listJobs, retryJobs, runDue, runNow } from "./operations.ts";
export { JobQueue, type QueueSetup } from "./queue.ts";
export { PROCESS_DIED } from "./sweeper.ts";
export { prepareJobsCopy } from "./table.ts";
export { watchUnqueuedSchedules } from "./unqueued.ts";
