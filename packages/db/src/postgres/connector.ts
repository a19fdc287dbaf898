import type pg from "pg";
import type { DbError } from "../errors.ts";
import { WAIT_LIMIT_MS } from "../limits.ts";
import { guardAuthentication } from "./authentication.ts";
import { columnTypes } from "./column-types.ts";
import { postgresDriver } from "./driver.ts";
import { unavailable, waitedTooLong } from "./failure.ts";
import type { Parameters } from "./parameters.ts";
import { type Transport, transportsFor } from "./tls.ts";
import type { PostgresAddress } from "./url.ts";

const NO_TLS = /does not support SSL/;

/** The driver's pool, which connects with TLS or without as `sslmode` and the server allow. */
export class Connector {
  private readonly address: PostgresAddress;
  private pool: pg.Pool | undefined;
  private transports: Transport[] = [];
  /** Which of the transports new connections use. */
  private chosen = 0;

  constructor(address: PostgresAddress) {
    this.address = address;
  }

  /** Whether more statements wait than there are connections to be had. */
  get hasWaiters(): boolean {
    const { pool } = this;
    return pool !== undefined && pool.waitingCount > pool.idleCount + this.address.poolSize - pool.totalCount;
  }

  async connect(): Promise<pg.PoolClient> {
    const pool = (this.pool ??= this.create());
    let failure: Error | undefined;
    try {
      // With no connection left, the server or the certificates may be new ones.
      if (pool.totalCount === 0) [this.transports, this.chosen] = [transportsFor(this.address.parameters), 0];
      const tried = this.chosen;
      return await pool.connect().catch((error: DbError) => {
        if (this.transports.length === 1 || !mayBeTheTransport(error)) throw error;
        if (!NO_TLS.test(error.message)) failure = error;
        this.chosen = 1 - tried;
        return pool.connect();
      });
    } catch (error) {
      const { name } = this.address;
      if (/timeout exceeded when trying to connect/.test((error as Error).message))
        throw waitedTooLong(name, "a free connection");
      throw unavailable(failure && mayBeTheTransport(error as DbError) ? failure : error, name);
    }
  }

  async close(): Promise<void> {
    await this.pool?.end();
  }

  private create(): pg.Pool {
    const driver = postgresDriver() as typeof pg;
    const { parameters, poolSize: max } = this.address;
    const types = columnTypes(driver);
    const transport = (): Transport => this.transports[this.chosen] as Transport;
    class Client extends driver.Client {
      constructor() {
        const ssl = transport();
        // The driver hides the key of the options that it is given, so each connection needs a copy.
        super({ ...clientOptions(parameters, ssl && { ...ssl }), types });
        guardAuthentication(this.connection, parameters, ssl !== false);
      }
    }
    const options = { Client, max, connectionTimeoutMillis: WAIT_LIMIT_MS, allowExitOnIdle: true };
    // An idle connection that is lost just leaves the pool.
    return new driver.Pool(options).on("error", () => {});
  }
}

/**
 * Whether the other transport might succeed. False for an unreachable server, and for a wrong password, which must not
 * be sent again unencrypted.
 */
function mayBeTheTransport(error: DbError & { severity?: string; syscall?: string }): boolean {
  if (error.severity) return error.code === "28000" || /\b(?:SSL|TLS)\b/.test(error.message);
  const unreachable = error.name === "AggregateError" || /^(?:connect|getaddrinfo)$/.test(error.syscall ?? "");
  return !unreachable && error.code !== "DYD_BAD_SETTING" && !/timeout|^SASL/.test(error.message);
}

function clientOptions(parameters: Parameters, ssl: Transport): pg.ClientConfig {
  const {
    user,
    password,
    options,
    application_name,
    fallback_application_name,
    channel_binding = "disable",
  } = parameters;
  const number = (name: string): number | undefined => Number(parameters[name]) || undefined;
  return {
    host: parameters.hostaddr ?? parameters.host,
    port: number("port"),
    database: parameters.dbname,
    user,
    password,
    options,
    application_name,
    fallback_application_name,
    ssl,
    sslnegotiation: (ssl && parameters.sslnegotiation) || "postgres",
    enableChannelBinding: ssl !== false && channel_binding !== "disable",
    connectionTimeoutMillis: (number("connect_timeout") ?? 0) * 1000,
    keepAlive: parameters.keepalives !== "0",
    keepAliveInitialDelayMillis: (number("keepalives_idle") ?? 0) * 1000 || WAIT_LIMIT_MS,
    statement_timeout: number("statement_timeout"),
    idle_in_transaction_session_timeout: number("idle_in_transaction_session_timeout"),
    query_timeout: number("query_timeout"),
  } as pg.ClientConfig;
}
