import type { Stores } from "./data/stores.ts";
import type { Failures } from "./failures.ts";
import type { Exchange, RawRequest, RawResponse } from "./http/exchange.ts";
import type { Listener } from "./http/node-server.ts";
import type { AppJobs } from "./jobs/app-jobs.ts";
import type { Hub, Relay } from "./live/hub.ts";
import type { Log } from "./log.ts";
import type { IdOf } from "./request/request-id.ts";
import type { Site } from "./routing/site.ts";
import type { Settings } from "./settings.ts";

/** Lets the program that hosts an app replace parts of its behaviour. */
export interface HostHooks {
  /** Formats an error for the log. */
  describeError?: (error: unknown) => string;
  /** Returns an HTML page to show for a failure, in place of the bare status. */
  explainFailure?: (error: unknown) => string;
  /** Sees each request before anything else does. */
  receive?: (exchange: Exchange) => void;
  /** Calls `handle`, which starts the request's code. */
  aroundRequest?: (exchange: Exchange, handle: () => void) => void;
  /** Calls `start`, which starts an attempt of a job. */
  aroundJob?: <Result>(name: string, id: number, start: () => Result) => Result;
  /** Hears how long a request took until its response began, without the time of its upload. */
  answered?: (request: RawRequest, response: RawResponse, route: string | undefined, ms: number) => void;
  /** Numbers requests, where several processes share the count. */
  nextSequence?: () => number;
  /** Carries published values to and from the other processes of one SQLite database. */
  relay?: Relay;
  /** Whether the host starts the job queue itself, once the database is ready. */
  startsJobs?: boolean;
}

/** What all the requests of one app share. */
export interface ServerState {
  readonly site: Site;
  readonly settings: Settings;
  readonly stores: Stores;
  readonly hub: Hub;
  readonly jobs: AppJobs;
  readonly log: Log;
  readonly failures: Failures;
  readonly idOf: IdOf;
  readonly hooks: HostHooks;
  /** The listening sockets, which closing the app closes. */
  readonly listeners: Listener[];
  /** Responses that are streaming, each with the function that stops it when the app closes. */
  readonly streams: Map<RawResponse, () => void>;
  requestCount: number;
  /** Requests whose code is still running. */
  running: number;
  isClosing: boolean;
}
