import { UNSTORABLE } from "./arguments.ts";
import { keyError } from "./errors.ts";

/** A value as its two columns. Without a kind, `value` is of SQLite's own type. See docs/storage-format.md. */
export interface Stored {
  value: unknown;
  kind: string | null;
}

export function encode(key: string, value: unknown): Stored {
  switch (typeof value) {
    case "string":
      return UNSTORABLE.test(value) ? { value: JSON.stringify(value), kind: "json" } : { value, kind: null };
    case "number":
      if (Object.is(value, -0)) return { value: "-0", kind: "number" };
      return Number.isNaN(value) ? { value: "NaN", kind: "number" } : { value, kind: null };
    case "boolean":
      return { value: Number(value), kind: "boolean" };
    case "bigint":
      return { value: String(value), kind: "bigint" };
  }
  if (value === null || Buffer.isBuffer(value)) return { value, kind: null };
  if (value instanceof Uint8Array) return { value, kind: "bytes" };
  if (value instanceof Date && !Number.isNaN(value.getTime())) return { value: value.toISOString(), kind: "date" };
  const fault = jsonFault(value, "value", []);
  if (fault) throw keyError("DYD_KV_VALUE", key, `cannot be set: ${fault}`);
  return { value: JSON.stringify(value), kind: "json" };
}

export function decode(key: string, { value, kind }: Stored): unknown {
  switch (kind) {
    case null:
      return value;
    case "json":
      return JSON.parse(value as string);
    case "number":
      return Number(value);
    case "boolean":
      return Number(value) === 1;
    case "bigint":
      return BigInt(value as string);
    case "date":
      return new Date(value as string);
    case "bytes":
      return new Uint8Array(value as Buffer);
    default:
      throw keyError("DYD_DB_TOO_NEW", key, `holds a value of the kind "${kind}", which only a newer dyd reads`);
  }
}

const MAX_DEPTH = 500;

/** Why JSON would not give this back as it is. A property that is undefined reads the same when left out. */
function jsonFault(value: unknown, path: string, parents: object[]): string | undefined {
  if (value === null || typeof value === "string" || typeof value === "boolean") return undefined;
  if (typeof value === "number")
    return Number.isFinite(value) ? undefined : `${path} is ${value}, which JSON cannot hold`;
  if (value === undefined) return `${path} is undefined. Store null, or delete the key`;
  if (typeof value !== "object") return `${path} is a ${typeof value}, which JSON cannot hold`;
  if (parents.includes(value)) return `${path} is a cycle`;
  if (parents.length > MAX_DEPTH) return `it is nested more than ${MAX_DEPTH} deep`;

  const isArray = Array.isArray(value);
  const prototype = Object.getPrototypeOf(value);
  if (!isArray && prototype !== null && Object.getPrototypeOf(prototype) !== null) return instanceFault(value, path);
  parents.push(value);
  for (const [name, item] of isArray ? value.entries() : Object.entries(value)) {
    if (item === undefined && !isArray) continue;
    const fault = jsonFault(item, isArray ? `${path}[${name}]` : `${path}.${name}`, parents);
    if (fault) return fault;
  }
  parents.pop();
  return undefined;
}

function instanceFault(value: object, path: string): string {
  if (value instanceof Promise) return `${path} is a promise. Write await before it`;
  if (!(value instanceof Date)) return `${path} is a ${value.constructor?.name}, which would not come back as one`;
  if (Number.isNaN(value.getTime())) return `${path} is an invalid Date`;
  return `${path} is a Date, which inside JSON would come back as text. Store its toISOString() or getTime()`;
}
