import type pg from "pg";
import { narrowed } from "../statement/bind.ts";

type Parser = (text: string) => unknown;

const OID = { int8: 20, int8Array: 1016, date: 1082, timestamp: 1114, timestamptz: 1184, numeric: 1700 };

function integer(text: string): unknown {
  return text.length < 16 ? Number(text) : narrowed(BigInt(text));
}

/** Reads integers exactly, and times in UTC whatever the process's zone. The driver's global settings stay as they are. */
export function columnTypes(driver: typeof pg): pg.CustomTypesConfig {
  const standard = driver.types.getTypeParser as (oid: number, format?: string) => Parser;
  const integers = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(integers) : item && integer(item as string);
  const parsers: Record<number, Parser> = {
    [OID.int8]: integer,
    [OID.int8Array]: (text) => integers(standard(OID.int8Array)(text)),
    // sum() of integers is numeric. A fraction stays text, since a float would round it.
    [OID.numeric]: (text) => (/^-?\d+$/.test(text) ? integer(text) : text),
    [OID.date]: (text) => text,
    [OID.timestamp]: (text) => standard(OID.timestamptz)(text.replace(/(?<=\d)( BC)?$/, "+00$1")),
  };
  return {
    getTypeParser: ((oid: number, format?: string) =>
      parsers[oid] ?? standard(oid, format)) as pg.CustomTypesConfig["getTypeParser"],
  };
}
