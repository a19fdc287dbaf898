import type { KV } from "@dyd/kv";
import { encode } from "@dyd/kv/internal";
import type { Cookies } from "../api/cookies.ts";
import type { Session } from "../api/session.ts";
import { SESSION_IDLE_MS } from "../limits.ts";
import type { Reply, ResponseHooks } from "../response/reply.ts";

/** A session can change only until the response's headers, which carry its cookie, have been sent. */
type Head = Pick<Reply, "checkHeadUnsent">;

/** The cookie that holds a session's id. */
interface IdCookie {
  get(): string | undefined;
  set(id: string): void;
  delete(): void;
}

/** A session's row. See docs/storage-format.md. */
interface SessionRecord {
  touched: number;
  values: Record<string, unknown>;
}

type Changes = ReadonlyMap<string, unknown>;

const NO_CHANGES: Changes = new Map();
const ID = /^[\w-]{43}$/;
/** A request that only reads extends the session's expiry at most this often, to save writes. */
const TOUCH_INTERVAL_MS = 3_600_000;
const EXPIRY = { ttl: SESSION_IDLE_MS };

export class StoredSession implements Session {
  readonly #store: KV;
  readonly #cookie: IdCookie;
  readonly #head: Head;
  #id: string | undefined;
  #touched = 0;
  #values = new Map<string, unknown>();
  /** Each value's JSON as last saved, so that one changed in place is noticed too. */
  #saved = new Map<string, string>();
  #idAction: "keep" | "regenerate" | "destroy" = "keep";

  private constructor(store: KV, cookie: IdCookie, head: Head) {
    this.#store = store;
    this.#cookie = cookie;
    this.#head = head;
  }

  static async load(store: KV, cookie: IdCookie, head: Head): Promise<StoredSession> {
    const session = new StoredSession(store, cookie, head);
    const id = cookie.get() ?? "";
    const record = ID.test(id) ? await store.get<SessionRecord>(keyOf(id)) : undefined;
    if (record) {
      // The cookie's id is used only if it is in the store, which prevents session fixation.
      session.#id = id;
      session.#touched = record.touched;
      session.#values = new Map(Object.entries(record.values));
      session.#takeChanges();
    }
    return session;
  }

  /** Replaces the values with those in the store. A session that has ended has none. */
  static async reload(session: StoredSession): Promise<StoredSession> {
    const record = session.#id ? await session.#store.get<SessionRecord>(keyOf(session.#id)) : undefined;
    // Without its id, the session stays empty even if an earlier read finishes after this one.
    if (!record) session.#id = undefined;
    session.#values = new Map(record && session.#id ? Object.entries(record.values) : []);
    session.#takeChanges();
    return session;
  }

  /** Returns undefined when there is nothing to write. */
  static save(session: StoredSession): Promise<void> | undefined {
    const changes = session.#takeChanges();
    const due = session.#idAction !== "keep" || Date.now() - session.#touched > TOUCH_INTERVAL_MS;
    return changes.size > 0 || (session.#id && due) ? session.#write(changes) : undefined;
  }

  /** Returns a function that undoes later changes, also those made to a value in place. */
  static checkpoint(session: StoredSession): () => void {
    const texts = [...session.#values].map(([name, value]) => [name, JSON.stringify(value)] as const);
    const saved = new Map(session.#saved);
    const idAction = session.#idAction;
    return () => {
      session.#values = new Map(texts.map(([name, text]) => [name, text && JSON.parse(text)]));
      session.#saved = saved;
      session.#idAction = idAction;
    };
  }

  get<T>(name: string): T | undefined {
    return this.#values.get(name) as T | undefined;
  }

  set(name: string, value: unknown): void {
    this.#head.checkHeadUnsent();
    // Called only for its check: a value that cannot be stored throws here, at the page's own line.
    encode(name, { [name]: value });
    this.#values.set(String(name), value);
  }

  delete(name: string): void {
    this.set(name, undefined);
  }

  take<T>(name: string): T | undefined {
    const value = this.get<T>(name);
    if (value !== undefined) this.delete(name);
    return value;
  }

  regenerate(): void {
    this.#head.checkHeadUnsent();
    if (this.#idAction === "keep") this.#idAction = "regenerate";
  }

  destroy(): void {
    this.#head.checkHeadUnsent();
    this.#idAction = "destroy";
    this.#values.clear();
    this.#saved.clear();
  }

  /** Returns the values that differ from those last saved, and counts them as saved. */
  #takeChanges(): Changes {
    // This runs again after each middleware, and mostly finds nothing.
    let changes: Map<string, unknown> | undefined;
    for (const [name, value] of this.#values) {
      const text = JSON.stringify(value);
      if (text === this.#saved.get(name)) continue;
      (changes ??= new Map()).set(name, value);
      this.#saved.set(name, text);
    }
    return changes ?? NO_CHANGES;
  }

  async #write(changes: Changes): Promise<void> {
    const store = this.#store;
    const idAction = this.#idAction;
    const oldKey = this.#id && keyOf(this.#id);
    this.#idAction = "keep";
    this.#touched = Date.now();
    // If another request ended the session meanwhile, send no cookie: it would overwrite the newer session's.
    if (oldKey && idAction === "keep") {
      if (!(await update(store, oldKey, changes))) return;
    } else {
      const previous = oldKey && idAction === "regenerate" ? await store.get<SessionRecord>(oldKey) : undefined;
      if (idAction === "regenerate" && !previous && changes.size === 0) return;
      const record = merged(previous, changes);
      const empty = Object.values(record.values).every((value) => value === undefined);
      this.#id = empty ? undefined : process.getBuiltinModule("node:crypto").randomBytes(32).toString("base64url");
      if (this.#id) await store.set(keyOf(this.#id), record, EXPIRY);
      if (oldKey) await store.delete(oldKey);
    }
    if (this.#id) this.#cookie.set(this.#id);
    else this.#cookie.delete();
  }
}

/** Writes only the names that changed, so that two requests at once lose nothing. It never revives a dead session. */
async function update(store: KV, key: string, changes: Changes): Promise<boolean> {
  for (;;) {
    const current = await store.get<SessionRecord>(key);
    if (!current) return false;
    if (await store.compareAndSet(key, current, merged(current, changes), EXPIRY)) return true;
  }
}

function merged(record: SessionRecord | undefined, changes: Changes): SessionRecord {
  return { touched: Date.now(), values: { ...record?.values, ...Object.fromEntries(changes) } };
}

/** The id is stored hashed, so that a leaked database contains no usable session cookie. */
function keyOf(id: string): string {
  return process.getBuiltinModule("node:crypto").hash("sha256", id, "base64url");
}

function idCookie(cookies: Cookies, name: string): IdCookie {
  // Browsers ignore a cookie with such a prefix unless it is Secure, which they accept from http://localhost too.
  const options = /^__(?:host|secure|http)-/i.test(name) ? { secure: true } : undefined;
  return {
    get: () => cookies.get(name),
    set: (id) => cookies.set(name, id, { ...options, maxAge: SESSION_IDLE_MS / 1000 }),
    delete: () => cookies.delete(name, options),
  };
}

interface Dependencies {
  reply: Pick<Reply, "addHooks" | "markPersonal" | "checkHeadUnsent" | "headSent" | "cookies">;
  cookies: Cookies;
  data: { sessions: KV };
  settings: { sessionCookie: string };
}

/**
 * A request's session: loaded once, saved before the head goes out, and forgotten if the page fails. After the head it
 * is read at each call, because a stream may outlast the session.
 */
export function openSession({ reply, cookies, data, settings }: Dependencies): { load(): Promise<Session> } {
  const cookie = idCookie(cookies, settings.sessionCookie);
  let loading: Promise<StoredSession> | undefined;
  let loaded: StoredSession | undefined;
  /** Goes back to the session as a middleware left it, which still holds the object. */
  let restore: (() => void) | undefined;
  const keep = (): void => {
    restore = loaded && StoredSession.checkpoint(loaded);
  };
  const forget = (): void => {
    loading = undefined;
    loaded = undefined;
  };
  const hooks: ResponseHooks = {
    beforeHead() {
      const saving = loaded && StoredSession.save(loaded);
      if (!saving) return undefined;
      // Changes that could not be saved are not tried again for the error page.
      const wasKept = restore !== undefined;
      restore = undefined;
      return saving.then(() => {
        reply.cookies?.keepSecret(settings.sessionCookie);
        if (wasKept) keep();
      });
    },
    onNext: keep,
    onFailure: () => (restore ?? forget)(),
    checkpoint: () => (loaded ? StoredSession.checkpoint(loaded) : forget),
  };
  reply.markPersonal();
  reply.addHooks(hooks);
  return {
    load() {
      if (reply.headSent && loaded) return StoredSession.reload(loaded);
      // A stream's first read is not shared either: it may fail, or be overtaken by a sign-out.
      if (reply.headSent) loading = undefined;
      return (loading ??= StoredSession.load(data.sessions, cookie, reply).then((session) => (loaded = session)));
    },
  };
}
