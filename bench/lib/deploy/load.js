// Requests a URL over HTTP/1.1 and HTTP/2 until SIGTERM, and then prints what became of the requests.
import { once } from "node:events";
import { connect } from "node:http2";
import { Agent, get } from "node:https";
import { setTimeout as sleep } from "node:timers/promises";

const CLIENTS = 8;
/** The load shares its cores with the build and the server. */
const PAUSE_MS = 20;
const url = new URL(process.argv[2]);
const agent = new Agent({ keepAlive: true, rejectUnauthorized: false });
let session;

async function overHttp1() {
  const [response] = await once(get(url, { agent, signal: AbortSignal.timeout(30_000) }), "response");
  await response.toArray();
  return response.statusCode;
}

async function overHttp2() {
  if (!session || session.closed || session.destroyed)
    session = connect(url, { rejectUnauthorized: false }).on("error", () => {});
  const stream = session.request({ ":path": url.pathname }, { signal: AbortSignal.timeout(30_000) });
  let status;
  stream.on("response", (headers) => (status = headers[":status"]));
  await stream.toArray();
  return status;
}

let isRunning = true;
process.on("SIGTERM", () => (isRunning = false));

async function load(request) {
  const result = { answered: 0, failures: [], longest: 0 };
  const client = async () => {
    for (; isRunning; await sleep(PAUSE_MS)) {
      const start = performance.now();
      const outcome = await request().catch((error) => error.code ?? error.message);
      if (outcome === 200) result.answered++;
      else result.failures.push(`${request.name}: ${outcome}`);
      result.longest = Math.max(result.longest, performance.now() - start);
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return result;
}

console.error("started");
const [http1, http2] = await Promise.all([load(overHttp1), load(overHttp2)]);
console.log(JSON.stringify({ "HTTP/1.1": http1, "HTTP/2": http2 }));
agent.destroy();
session.destroy();
