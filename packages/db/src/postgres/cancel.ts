import type { Socket } from "node:net";
import type { ConnectionOptions } from "node:tls";
import type pg from "pg";
import { postgresDriver } from "./driver.ts";

const CANCEL_LIMIT_MS = 5000;

/** What the driver has, and its types leave out. */
interface DriverConnection extends NodeJS.EventEmitter {
  stream: Socket;
  ssl: ConnectionOptions | boolean;
  sslNegotiation: string;
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processID: number, secretKey: number): void;
}

interface DriverClient {
  connection: DriverConnection;
  processID: number;
  secretKey: number;
}

/**
 * Asks the server to cancel what `client` is running. The request goes over a socket of its own, which takes no place
 * in any pool, and is encrypted as the client's is. Resolves when the server has taken it, or cannot be reached.
 */
export function sendCancel(client: pg.PoolClient): Promise<void> {
  const { host, port } = client as unknown as pg.Client;
  const { connection: running, processID, secretKey } = client as unknown as DriverClient;
  const { Connection } = postgresDriver() as { Connection: new (options: object) => DriverConnection };
  const { sslNegotiation } = running;
  const options = running.ssl as ConnectionOptions | false;
  const name = process.getBuiltinModule("node:net").isIP(host) ? { host } : { host, servername: host };
  // The driver hides the key from a spread.
  const ssl = options && { ...name, ...options, key: options.key };
  const connection = new Connection({ ssl, sslNegotiation });
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      connection.stream.destroy();
      resolve();
    };
    const timer = setTimeout(end, CANCEL_LIMIT_MS);
    connection.on("error", end).on("end", end);
    if (ssl && sslNegotiation !== "direct") connection.on("connect", () => connection.requestSsl());
    connection.on(ssl ? "sslconnect" : "connect", () => connection.cancel(processID, secretKey));
    // By address, since a name may stand for several servers.
    const address = running.stream.remoteAddress ?? host;
    if (host.startsWith("/")) connection.connect(`${host}/.s.PGSQL.${port}`);
    else connection.connect(port, address);
  });
}
