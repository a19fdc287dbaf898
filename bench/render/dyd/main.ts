import { measure } from "../measure.js";
import { dydStart } from "./dyd.ts";

const app = await dydStart({ addr: "127.0.0.1:0" });
const request = { method: "GET", url: `/${process.env.PAGE}`, headers: {}, rawHeaders: [], socket: {} };

// The whole of a request but its socket. Finding the body's length flattens the string, as sending it would.
await measure(
  () => new Promise((end) => app.handler(request as never, { writeHead() {}, end, writableFinished: true } as never)),
);
await app.close();
