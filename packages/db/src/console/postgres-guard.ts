// A read-only transaction keeps tables and sequences as they are. It still lets a statement write the server's files,
// end other sessions, reset statistics or open another connection, and this refuses those.
import type pg from "pg";
import { needsWrite } from "./refusals.ts";
import type { ConsoleStatement } from "./types.ts";

/** The commands that act, and that PostgreSQL allows in a read-only transaction. */
const ACTING_COMMAND = /^(?:analy[sz]e|call|checkpoint|cluster|copy|do|load|lock|notify|reindex|repack|vacuum)\b/i;

/** The volatile functions, built in or of common extensions, that change nothing. */
const HARMLESS = new RegExp(
  `^(?:${[
    "random(?:_normal)?|gen_random_\\w+|gen_salt|uuid_generate_\\w+|uuidv\\d|array_(?:sample|shuffle)|system|bernoulli",
    "clock_timestamp|timeofday|pg_sleep\\w*|currval|lastval|current_query|lo_get|pgp_\\w+|pgstat\\w+",
    "pg_\\w+_size|pg_\\w*blocking_pids|pg_lock_status|pg_sequence_last_value|pg_stat_(?:file|statements(?:_info)?)",
    "pg_(?:stat_get|ls|read|current|last|is|get|show|control|partition|xact)_\\w+",
  ].join("|")})$`,
);

const NAME = /(\.\s*)?(?:"((?:[^"]|"")+)"|([\w$\x80-\uffff]+))(\s*\()?/g;

/** The functions that $1 names, and the site's views that $2 names. */
const DEFINITIONS = `select proname::text as name, provolatile = 'v' as volatile, lanname in ('c', 'internal') as compiled,
    case when lanname not in ('c', 'internal') and pronamespace <> 'pg_catalog'::regnamespace
      then concat(prosrc, ' ', pg_get_function_sqlbody(p.oid)) end as body
  from pg_proc p join pg_language l on l.oid = prolang where proname = any($1::name[])
  union all select relname::text, false, false, pg_get_viewdef(oid) from pg_class
  where relkind = 'v' and relname = any($2::name[])
    and relnamespace not in ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)`;

interface Definition {
  name: string;
  volatile: boolean;
  compiled: boolean;
  body: string | null;
}

/** The search path may name the user, and a policy must fail the statement rather than hide rows from the new role. */
const GIVE_UP_SUPERUSER = `select set_config('row_security', 'off', true),
    set_config('search_path', array_to_string(array(select quote_ident(s) from unnest(current_schemas(false)) s), ','), true),
    set_config('role', 'pg_read_all_data', true)
  where current_setting('is_superuser')::boolean`;

/** Call inside the read-only transaction. It follows the statement through the views and functions that it names. */
export async function refuseSideEffects(client: pg.ClientBase, statement: ConsoleStatement): Promise<void> {
  const command = ACTING_COMMAND.exec(statement.masked)?.[0];
  if (command) throw needsWrite(`${command} can change things even in a read-only transaction`);
  const seen = new Set<string>();
  let code = withoutStrings(statement);
  if (/\bu&"/i.test(code)) throw needsWrite('A name written as U&"…" could be that of any function');
  let hidesCalls = false;
  while (code) {
    const { rows } = await client.query<Definition>(DEFINITIONS, namesIn(code));
    code = "";
    for (const { name, volatile, compiled, body } of rows) {
      if (volatile && (compiled || body === null) && !HARMLESS.test(name))
        throw needsWrite(`The function ${name} can change things`);
      if (body === null || seen.has(body)) continue;
      seen.add(body);
      code += `${body}\n`;
      // Nothing keeps a function that is declared stable from calling one that is not.
      hidesCalls ||= volatile || /\bexecute\b/i.test(body);
    }
  }
  // Such a function may put its SQL together as it runs. Others keep the role, which pg_stat_activity needs.
  if (hidesCalls) await client.query(GIVE_UP_SUPERUSER);
}

/** The masked text, with its quoted names put back. */
function withoutStrings({ text, masked }: ConsoleStatement): string {
  return masked.replace(/'+/g, (run, at: number) => (text[at] === '"' ? text.slice(at, at + run.length) : run));
}

/** `row.f` calls a function just as `f(row)` does. */
function namesIn(code: string): [called: string[], all: string[]] {
  const [called, all] = [new Set<string>(), new Set<string>()];
  for (const [, dot, quoted, bare = "", bracket] of code.matchAll(NAME)) {
    const name = quoted?.replaceAll('""', '"') ?? bare.replace(/[A-Z]+/g, (upper) => upper.toLowerCase());
    all.add(name);
    if (dot || bracket) called.add(name);
  }
  return [[...called], [...all]];
}
