import { addToCache } from "../limits.ts";
import { mask } from "../statement/scan.ts";
import type { PooledConnection } from "./pool.ts";

/** How long an answer is trusted, since a function or a view may be redefined. */
const KEEP_MS = 60_000;
const QUERY = /^[\s(]*(?:select|with|values|table)\b/i;
/** A quoted or a plain name, and then whatever may begin a call. */
const NAME = /(?:"((?:[^"]|"")+)"|([a-z_\P{ASCII}][\w$\P{ASCII}]*))(?=\s*(\(|\/\*|--)?)/giu;

/** Whether a function in $1 is volatile, or a view in $2 leads to one that is, or to a sequence. */
const MAY_WRITE = `with recursive used(class, id) as (
    select 'pg_class'::regclass::oid, oid from pg_class where relkind = 'v' and relname = any($2::name[])
    union
    select d.refclassid, d.refobjid from used
      join pg_class v on v.oid = used.id and used.class = 'pg_class'::regclass and v.relkind = 'v'
      join pg_rewrite r on r.ev_class = v.oid
      join pg_depend d on d.classid = 'pg_rewrite'::regclass and d.objid = r.oid)
  select exists (
      select from pg_proc where provolatile = 'v' and proname = any($1::name[]) and not (
        pronamespace = 'pg_catalog'::regnamespace
        and proname ~ '^(pg_sleep.*|random.*|clock_timestamp|timeofday|gen_random_uuid|uuidv.|system|bernoulli)$'))
    or exists (select from used join pg_proc on oid = id and class = 'pg_proc'::regclass where provolatile = 'v')
    or exists (select from used join pg_class on oid = id and class = 'pg_class'::regclass where relkind = 'S') as writes`;

/** Tells a plain read from one such as `select place_order(1)`. The text does not show that, so the catalog is asked. */
export class HiddenWrites {
  private readonly known = new Map<string, { writes: boolean; until: number }>();

  /** Undefined if the catalog has yet to be asked. */
  in(text: string): boolean | undefined {
    const known = this.known.get(text);
    return known && known.until > performance.now() ? known.writes : undefined;
  }

  async lookUp(text: string, connection: PooledConnection): Promise<boolean> {
    const writes = !QUERY.test(mask(text, "postgres")) || (await askCatalog(text, connection));
    addToCache(this.known, text, { writes, until: performance.now() + KEEP_MS });
    return writes;
  }
}

async function askCatalog(text: string, connection: PooledConnection): Promise<boolean> {
  const [called, named] = [new Set<string>(), new Set<string>()];
  // Also with literals and comments blanked, since a quote in one would hide the names after it.
  for (const [, quoted, plain = "", call] of `${mask(text, "postgres")} ${text}`.matchAll(NAME)) {
    const name = quoted?.replaceAll('""', '"') ?? plain.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    (call ? called : named).add(name);
  }
  try {
    const { rows } = await connection.send({ text: MAY_WRITE, kind: "read", values: [[...called], [...named]] });
    return rows[0].writes;
  } catch (error) {
    if ((error as { code?: string }).code === "DYD_DB_UNAVAILABLE") throw error;
    // A role may be denied the catalog, and that must not fail its reads.
    return true;
  }
}
