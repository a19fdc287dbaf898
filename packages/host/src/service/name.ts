import { UsageError } from "../command-line/flags.ts";

/** The service's user has the same name, and systemd takes none that is longer. */
const MAX_LENGTH = 31;
/** The units that work on a service, and their folder in /run, are named so. */
const RESERVED = /^dyd-(?:swap|recover|undo|command)(?:-|$)/;

/** The name that was given, if it is a plain one, or else one made from the site's: `@acme/My Shop` is `my-shop`. */
export function serviceNameFor(siteName: string, given?: string): string {
  const name = given ?? plainFormOf(siteName);
  if (RESERVED.test(name))
    throw new UsageError(`dyd keeps the name ${name} for its own use. Choose another with --name.`);
  if (/^[a-z][a-z\d_-]*$/.test(name) && name.length <= MAX_LENGTH) return name;
  const rule = `up to ${MAX_LENGTH} lower-case letters, digits, - and _, starting with a letter`;
  throw new UsageError(
    given === undefined
      ? `The site's name, ${JSON.stringify(siteName)}, makes no service name. Give one with --name: ${rule}.`
      : `${JSON.stringify(given)} is not a plain service name. --name takes ${rule}.`,
  );
}

function plainFormOf(siteName: string): string {
  return siteName
    .replace(/^@[^/]*\//, "")
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z\d_-]+/g, "-")
    .replace(/^[_-]+|-+$/g, "");
}
