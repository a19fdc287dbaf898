import type pg from "pg";
import { DbError } from "../errors.ts";
import { WAIT_LIMIT_MS } from "../limits.ts";
import { Connector } from "../postgres/connector.ts";
import { explain } from "../postgres/failure.ts";
import { parsePostgresUrl } from "../postgres/url.ts";
import { checkFormat, READ_FORMAT } from "../schema/format.ts";
import { refuseSideEffects } from "./postgres-guard.ts";
import { RowStream } from "./postgres-rows.ts";
import { badStatement, needsWrite, stopped } from "./refusals.ts";
import type { ConsoleStatement, ResultPart } from "./types.ts";

/**
 * The settings end with the transaction, since a pooler shares the session. Once this has taken a snapshot, the
 * transaction cannot be made writable. The server looks out for a client that was killed, where its system lets it.
 */
const SET_UP = `select pg_backend_pid() as pid, to_regclass('dyd_format') as format,
  set_config('lock_timeout', '${WAIT_LIMIT_MS}', $1), set_config('timezone', 'UTC', $1), set_config('datestyle', 'ISO', $1),
  set_config('extra_float_digits', '3', $1), set_config('bytea_output', 'hex', $1),
  set_config('standard_conforming_strings', 'on', $1),
  case when version() ~ 'linux|darwin|bsd' then set_config('client_connection_check_interval', '1000', $1) end`;

/** The text is compared since, behind a pooler, the process may have gone on to another client's statement. */
const END_STATEMENT = `select pg_terminate_backend(pid, 2000) from pg_stat_activity
  where pid = $1 and starts_with($2, query)`;

/** A few writes get past a read-only transaction. The rollback undoes them, so they must not seem to have worked. */
const HAS_WRITTEN = "select where pg_current_xact_id_if_assigned() is not null";

/** A write in a read-only transaction, and a statement that cannot be in a transaction. */
const REFUSED = /^2500[16]$/;

export async function* runOnPostgres(
  url: string,
  statement: ConsoleStatement,
  signal: AbortSignal,
): AsyncGenerator<ResultPart> {
  const { text, masked, write, standsAlone } = statement;
  if (/^copy\b.*\b(?:from|to)\s+std(?:in|out)\b/is.test(masked))
    throw badStatement("copy cannot use stdin or stdout here. Use select or insert, or psql.");
  const address = parsePostgresUrl(url);
  const connector = new Connector({ ...address, poolSize: 2 });
  const stream = new RowStream(text);
  let client: pg.PoolClient | undefined;
  let runningOn: number | undefined;
  let isCommitting = false;
  const stop = (): void => stream.abandon(stopped(standsAlone));
  signal.addEventListener("abort", stop);
  try {
    client = (await connector.connect()).on("error", () => {});
    if (!standsAlone) await client.query(write ? "begin" : "begin read only");
    const [{ pid, format }] = (await client.query(SET_UP, [!standsAlone])).rows;
    if (!write) await refuseSideEffects(client, statement);
    else if (format) checkFormat((await client.query(READ_FORMAT)).rows[0], address.name);
    if (signal.aborted) throw stopped(false);

    runningOn = pid;
    client.query(stream);
    let rows = await stream.take();
    if (stream.names) yield { type: "columns", names: stream.names, mayWrite: write };
    for (; rows.length > 0; rows = await stream.take()) yield { type: "rows", rows };
    runningOn = undefined;

    if (!write && (await client.query(HAS_WRITTEN)).rowCount) throw needsWrite();
    isCommitting = write;
    if (!standsAlone) await client.query(write ? "commit" : "rollback");
    const changes = /^(?:INSERT \d+|UPDATE|DELETE|MERGE) (\d+)$/.exec(stream.tag)?.[1];
    yield { type: "done", mayWrite: write, changes: changes === undefined ? undefined : Number(changes) };
  } catch (error) {
    throw describe(error, address.name, write, isCommitting);
  } finally {
    signal.removeEventListener("abort", stop);
    // The server would go on with a statement whose client has merely left.
    if (runningOn !== undefined && (signal.aborted || !stream.ended)) {
      stop();
      await endStatement(connector, runningOn, text);
    }
    client?.release(true);
    await connector.close();
  }
}

async function endStatement(connector: Connector, pid: number, text: string): Promise<void> {
  let other: pg.PoolClient | undefined;
  try {
    other = (await connector.connect()).on("error", () => {});
    await other.query(END_STATEMENT, [pid, text]);
  } catch {
    // With no connection to spare, it is left to the server's check of its client.
  } finally {
    other?.release(true);
  }
}

function describe(thrown: unknown, name: string, write: boolean, isCommitting: boolean): DbError {
  if (thrown instanceof DbError) return thrown;
  const { code, message } = explain(thrown, name) as DbError;
  if (code === "DYD_DB_UNAVAILABLE" && isCommitting)
    return new DbError(code, `${message} The commit had been sent, so look whether the change was made.`);
  if (code.startsWith("DYD_")) return new DbError(code, message);
  if (!write && REFUSED.test(code)) return needsWrite(`PostgreSQL refused: ${message}`);
  const { detail, hint } = thrown as pg.DatabaseError;
  return badStatement([`${message} (SQLSTATE ${code}).`, detail, hint].filter(Boolean).join(" "));
}
