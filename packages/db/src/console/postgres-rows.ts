import type pg from "pg";
import { BATCH, type Cell } from "./types.ts";

type Parser = (text: string) => Cell;

const numeral: Parser = (text) => ({ numeral: text });
const json: Parser = (text) => ({ json: text });
/** By the type's OID: boolean, bytea, the integers, oid, the floats, numeric, json and jsonb. */
const PARSERS: Record<number, Parser> = {
  16: (text) => text === "t",
  17: (text) => Buffer.from(text.slice(2), "hex"),
  ...Object.fromEntries([20, 21, 23, 26, 700, 701, 1700].map((oid) => [oid, numeral])),
  114: json,
  3802: json,
};

/**
 * A query for the driver to run, which stops reading the socket while a batch of rows waits to be taken. Unlike a
 * cursor, that works for every kind of statement. It uses the extended protocol, where the server takes only one.
 */
export class RowStream implements pg.Submittable {
  names: string[] | undefined;
  /** Such as `UPDATE 3`. */
  tag = "";
  ended = false;
  /** The driver sets this if there is a `query_timeout`. */
  callback?: () => void;
  private readonly text: string;
  private socket: pg.Connection["stream"] | undefined;
  private parsers: (Parser | undefined)[] = [];
  private rows: Cell[][] = [];
  private bytes = 0;
  private failure: Error | undefined;
  private wake = (): void => {};

  constructor(text: string) {
    this.text = text;
  }

  /** The rows that have arrived. There are none only at the end. */
  async take(): Promise<Cell[][]> {
    while (!this.ended && this.rows.length === 0) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure) throw this.failure;
    const { rows } = this;
    [this.rows, this.bytes] = [[], 0];
    this.socket?.resume();
    return rows;
  }

  /** Makes `take` throw, whether or not the server answers. */
  abandon(error: Error): void {
    this.failure ??= error;
    this.wake();
    this.ended = true;
    this.socket?.resume();
  }

  submit(connection: pg.Connection): void {
    this.socket = connection.stream;
    connection.parse({ name: "", text: this.text, types: [] }, true);
    connection.bind({}, true);
    connection.describe({ type: "P", name: "" }, true);
    connection.execute({}, true);
    connection.sync();
  }

  handleRowDescription({ fields }: { fields: pg.FieldDef[] }): void {
    this.names = fields.map(({ name }) => name);
    this.parsers = fields.map(({ dataTypeID }) => PARSERS[dataTypeID]);
  }

  handleDataRow({ fields, length }: { fields: (string | null)[]; length: number }): void {
    if (this.failure) return;
    this.rows.push(fields.map((text, index) => (text === null ? null : (this.parsers[index]?.(text) ?? text))));
    this.bytes += length;
    if (this.rows.length >= BATCH.rows || this.bytes >= BATCH.bytes) this.socket?.pause();
    this.wake();
  }

  handleCommandComplete({ text }: { text: string }): void {
    this.tag = text;
  }

  handleEmptyQuery(): void {}

  handleError(error: Error): void {
    this.abandon(error);
    this.callback?.();
  }

  handleReadyForQuery(): void {
    this.ended = true;
    this.wake();
    this.callback?.();
  }
}
