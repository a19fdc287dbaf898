import { DbError } from "../errors.ts";

const DEFAULT_POOL_SIZE = 10;

export interface PostgresAddress {
  /** Names the database in messages. It holds no user and no password. */
  name: string;
  poolSize: number;
  connectionString: string;
  /** With `sslmode=prefer`, what to use if the server has no TLS. */
  withoutTls: string | undefined;
}

export function parsePostgresUrl(url: string): PostgresAddress {
  const [, start, place, query = ""] = /^([a-z]+:\/\/(?:[^/?#]*@)?)([^?#@]*)(?:\?([^#@]*))?$/i.exec(url) ?? [];
  const parameters = new URLSearchParams(query);
  const poolSize = Number(parameters.get("pool_size") ?? DEFAULT_POOL_SIZE);
  // No message quotes the URL: where it is malformed, any part may be the password.
  if (place === undefined || !/^(?:\[[\da-f:.]+\]|[\w.%-]*)(?::\d+)?(?:\/.*)?$/i.test(place)) {
    const message =
      "The database URL must read postgres://user:password@host:port/name, with any @ / ? or # in the password percent-encoded.";
    throw new DbError("DYD_BAD_SETTING", message);
  }
  if (!Number.isInteger(poolSize) || poolSize < 1)
    throw new DbError("DYD_BAD_SETTING", "pool_size is a whole number above 0.");

  if (parameters.get("sslrootcert") === "system") {
    parameters.delete("sslrootcert");
    parameters.set("sslmode", "verify-full");
  }
  const mode = parameters.get("sslmode") ?? "disable";
  if (!/^(?:disable|allow|prefer|require|no-verify|verify-ca|verify-full)$/.test(mode)) {
    throw new DbError("DYD_BAD_SETTING", "sslmode is disable, allow, prefer, require, verify-ca or verify-full.");
  }
  // The modes then mean what PostgreSQL's manual says, which is not the driver's default.
  parameters.set("uselibpqcompat", "true");
  const withMode = (sslmode: string | undefined): string => {
    if (sslmode) parameters.set("sslmode", sslmode);
    return `${start}${place}?${parameters}`;
  };
  const optional = mode === "prefer" || mode === "allow";
  return {
    name: `PostgreSQL at ${place}`,
    poolSize,
    connectionString: withMode(optional || mode === "no-verify" ? "require" : undefined),
    withoutTls: optional ? withMode("disable") : undefined,
  };
}
