import { DbError } from "../errors.ts";

/** Gives the package `pg`. It is typed loosely so that users need no types of the driver. */
export type PostgresLoader = () => unknown;

let load: PostgresLoader = installedPostgresDriver;

/** Replaces how the driver is found, for a program that carries its own. */
export function usePostgresDriver(loader: PostgresLoader): void {
  load = loader;
}

export function postgresDriver(): unknown {
  return load();
}

export function installedPostgresDriver(): unknown {
  try {
    return process.getBuiltinModule("node:module").createRequire(import.meta.url)("pg");
  } catch (error) {
    if ((error as DbError).code !== "MODULE_NOT_FOUND") throw error;
    throw new DbError("DYD_POSTGRES_DRIVER", "A postgres:// database needs the package pg. Run npm install pg.");
  }
}
