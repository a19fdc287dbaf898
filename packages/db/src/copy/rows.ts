import type { Queries, Row } from "../api.ts";
import { sql } from "../statement/sql.ts";
import { counterpart, refusal, rowCount, type SourceTable } from "./tables.ts";

const MAX_PAGE_ROWS = 1000;
const MAX_PAGE_BYTES = 16 * 1024 * 1024;
/** PostgreSQL's protocol counts parameters in 16 bits. */
const MAX_PARAMETERS = 60_000;

/** Rewrites a row for a table whose columns differ between the engines. */
export type Converter = (row: Row) => Row;

export interface TableCopy {
  source: SourceTable;
  target: string;
  convert: Converter | undefined;
}

/** Copies a table a page at a time, and checks the count. Resolves to it. */
export async function copyRows(
  from: Queries,
  to: Queries,
  copy: TableCopy,
  onProgress: (copied: number, total: number) => void,
): Promise<number> {
  const { source, target, convert } = copy;
  const columns =
    await to.all`select attname as name, atttypid = 'bytea'::regtype as binary, attgenerated <> '' as generated
    from pg_attribute where attrelid = to_regclass(quote_ident(${target})) and attnum > 0 and not attisdropped`;
  const columnFor = (name: string): Row & { from: string } => {
    const found = counterpart(
      name,
      columns.map((column) => column.name),
    );
    if (!found) throw refusal(`The migrations give ${target} no column ${name} on PostgreSQL`);
    return { ...columns.find((column) => column.name === found), from: name };
  };
  const total = await rowCount(from, source.name);
  let copied = 0;
  for await (const page of pagesOf(from, source)) {
    const rows = convert ? page.map(convert) : page;
    const written = Object.keys(rows[0] as Row)
      .map(columnFor)
      .filter(({ generated }) => !generated);
    // As text, a backslash would be read as an escape.
    const values = rows.map((row) =>
      written.map(({ from, binary }) => (binary && typeof row[from] === "string" ? Buffer.from(row[from]) : row[from])),
    );
    await to.run`insert into ${sql.id(target)} (${written.map(({ name }) => sql.id(name))}) overriding system value values ${values}`.catch(
      (error: Error) => Promise.reject(refusal(`A row of ${source.name} does not fit: ${error.message}`)),
    );
    onProgress((copied += rows.length), total);
  }
  const arrived = await rowCount(to, target);
  if (arrived !== total) throw refusal(`${source.name} has ${total} rows, but ${arrived} arrived`);
  return total;
}

async function* pagesOf(sqlite: Queries, { name, columns, hasRowid }: SourceTable): AsyncGenerator<Row[]> {
  const table = sql.id(name);
  const names = columns.map(sql.id);
  const longest =
    await sqlite.get`select ${columns.map((column) => sql`max(length(${sql.id(column)})) as ${sql.id(column)}`)} from ${table}`;
  const rowBytes = Object.values(longest ?? {}).reduce((sum, length) => sum + length, 1);
  const size = Math.ceil(Math.min(MAX_PAGE_ROWS, MAX_PAGE_BYTES / rowBytes, MAX_PARAMETERS / columns.length));
  let rest = sql``;
  for (let offset = 0; ; offset += size) {
    const rows = await (hasRowid
      ? sqlite.all`select _rowid_ as dyd_rowid, ${names} from ${table} ${rest} order by _rowid_ limit ${size}`
      : sqlite.all`select ${names} from ${table} limit ${size} offset ${offset}`);
    if (rows.length === 0) return;
    rest = sql`where _rowid_ > ${rows.at(-1)?.dyd_rowid}`;
    yield rows.map(({ dyd_rowid: _rowid, ...row }) => row);
  }
}

/** The next id follows the last one that SQLite gave out, even if that row has been deleted. */
export async function resetSequences(from: Queries, to: Queries, { source, target }: TableCopy): Promise<void> {
  const counts = await from.get`select 1 from sqlite_schema where name = 'sqlite_sequence'`;
  const given = counts && (await from.get`select seq from sqlite_sequence where name = ${source.name}`)?.seq;
  const sequences =
    await to.all`select attname as name, pg_get_serial_sequence(quote_ident(${target}), attname) as sequence
    from pg_attribute where attrelid = to_regclass(quote_ident(${target})) and attnum > 0 and not attisdropped`;
  for (const { name, sequence } of sequences.filter((column) => column.sequence)) {
    await to.get`select setval(${sequence}, greatest(max(${sql.id(name)}), ${given ?? 0}::bigint) + 1, false) from ${sql.id(target)}`;
  }
}
