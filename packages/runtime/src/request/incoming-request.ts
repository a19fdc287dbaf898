import { RequestError } from "../errors.ts";
import { withoutEncodingSuffix } from "../http/entity-tags.ts";
import type { HeaderList, RawRequest } from "../http/exchange.ts";
import { asRouted, decodePath, originForm, type RequestPath } from "../http/path.ts";
import type { Report } from "../log.ts";
import type { Settings } from "../settings.ts";
import { type Body, readBody } from "./body.ts";
import { formText, parseForm } from "./form.ts";
import { clientIp, isSecure, requestUrl } from "./origin.ts";
import type { IdOf } from "./request-id.ts";
import { parseJson, standardRequest } from "./standard-request.ts";

type RequestSettings = Pick<Settings, "bodyLimit" | "trustsProxy">;

/** Values that are computed only when a page asks for them. */
interface LazyValues {
  url?: URL;
  query?: URLSearchParams;
  standard?: Request;
  body?: Promise<Body>;
  upload?: { from: number; to: number };
  form?: Promise<FormData>;
  signal?: AbortSignal;
  read?: Set<string>;
}

/** A request as it arrived. Nothing about it can be changed. */
export class IncomingRequest {
  readonly method: string;
  readonly sequence: number;
  /** The path and query as sent. */
  readonly target: string;
  /** Undefined if it is malformed. */
  readonly path: RequestPath | undefined;
  private readonly arrivedAt = performance.now();
  private readonly search: string;
  readonly raw: RawRequest;
  private readonly settings: RequestSettings;
  private readonly report: Report;
  private readonly idOf: IdOf;
  private routeLimit: number | undefined;
  private cache: LazyValues | undefined;

  constructor(raw: RawRequest, settings: RequestSettings, sequence: number, report: Report, idOf: IdOf) {
    const target = originForm(raw.target);
    const queryStart = target.indexOf("?");
    this.method = raw.method;
    this.sequence = sequence;
    this.target = target;
    this.path = decodePath(queryStart < 0 ? target : target.slice(0, queryStart));
    this.search = queryStart < 0 ? "" : target.slice(queryStart);
    this.raw = raw;
    this.settings = settings;
    this.report = report;
    this.idOf = idOf;
  }

  get id(): string {
    return this.idOf(this.raw);
  }

  get headerList(): Readonly<HeaderList> {
    return this.raw.headerList;
  }

  header(name: string): string | undefined {
    const key = name.toLowerCase();
    this.recordHeaderRead(key);
    const value = this.raw.header(key);
    return value && withoutEncodingSuffix(key, value);
  }

  /** The names of the headers that the site has asked for, in lower case. */
  get headersRead(): Iterable<string> {
    return this.cache?.read ?? [];
  }

  recordHeaderRead(name: string): void {
    (this.lazy.read ??= new Set()).add(name.toLowerCase());
  }

  get ip(): string {
    return clientIp(this.raw, this.settings.trustsProxy);
  }

  get secure(): boolean {
    return isSecure(this.raw, this.settings.trustsProxy);
  }

  get url(): URL {
    return (this.lazy.url ??= requestUrl(this.raw, this.settings.trustsProxy, asRouted(this.target)));
  }

  get query(): URLSearchParams {
    return (this.lazy.query ??= new URLSearchParams(this.search));
  }

  get standard(): Request {
    return (this.lazy.standard ??= standardRequest(this));
  }

  /** Lets the next reader have the body too, as a new `standard`, if this one's has been read. */
  rewindBody(): void {
    if (this.cache?.standard?.bodyUsed) this.cache.standard = undefined;
  }

  get signal(): AbortSignal {
    if (!this.lazy.signal) {
      const abort = new AbortController();
      this.lazy.signal = abort.signal;
      this.raw.onClose(() => abort.abort());
    }
    return this.lazy.signal;
  }

  /** Calls back once, when the response has ended or the client has left. */
  onEnd(listener: () => void): void {
    this.raw.onClose(listener);
  }

  /** Applies the route's body limit, if it has one. */
  useLimit(routeLimit: number | undefined): void {
    this.routeLimit = routeLimit;
  }

  /** Throws if `Content-Length` exceeds the limit, before the body is read. */
  checkLength(): void {
    if (Number(this.raw.header("content-length") ?? 0) > this.limit) throw this.refuseLargeBody();
  }

  /** The whole body. It is read once and kept, so that `form()` and `standard` can both have it. */
  body(): Promise<Body> {
    return (this.lazy.body ??= this.receiveBody());
  }

  private async receiveBody(): Promise<Body> {
    const upload = (this.lazy.upload = { from: performance.now(), to: Number.POSITIVE_INFINITY });
    try {
      const body = await readBody(this.raw, { total: this.limit, inMemory: this.settings.bodyLimit });
      if (!body) throw this.refuseLargeBody();
      return body;
    } finally {
      upload.to = performance.now();
    }
  }

  /** The milliseconds from its arrival until `end`, without those in which its body was being received. */
  timeUntil(end: number): number {
    const upload = this.cache?.upload;
    return end - this.arrivedAt - (upload ? Math.max(0, Math.min(upload.to, end) - upload.from) : 0);
  }

  /** Removes a large body's file, once nothing can read it any more. */
  release(): void {
    this.cache?.body?.then((body) => Buffer.isBuffer(body) || body.file.remove().then(Boolean)).catch(() => {});
  }

  form(): Promise<FormData> {
    const type = this.raw.header("content-type") ?? "";
    return (this.lazy.form ??= this.read((body) => parseForm(body, type, this.settings.bodyLimit)));
  }

  /** A form that was sent as JSON. */
  json(): Promise<unknown> {
    return this.read(async (body) => parseJson(await formText(body, this.settings.bodyLimit)));
  }

  /** Hands the body to `parse`, and logs a refusal of its size. */
  async read<Value>(parse: (body: Body) => Promise<Value>): Promise<Value> {
    const body = await this.body();
    try {
      return await parse(body);
    } catch (error) {
      if (error instanceof RequestError && error.status === 413) this.report(error.message);
      throw error;
    }
  }

  private refuseLargeBody(): RequestError {
    const setting = this.routeLimit === undefined ? "--body-limit" : "the route's bodyLimit";
    const message = `The body is larger than ${this.limit} bytes. Raise ${setting} to accept it.`;
    this.raw.refuseBody();
    this.report(message);
    return new RequestError(413, "DYD_BODY_TOO_LARGE", message);
  }

  private get limit(): number {
    return this.routeLimit ?? this.settings.bodyLimit;
  }

  private get lazy(): LazyValues {
    return (this.cache ??= {});
  }
}
