import { DydError, RequestError } from "../errors.ts";
import { followRequests, inTurn, type Purpose } from "./password-queue.ts";

/** `ln` is the logarithm of scrypt's N. */
interface ScryptCost {
  ln: number;
  r: number;
  p: number;
}

/** OWASP's first choice for scrypt. It takes 128 MB. */
const COST: ScryptCost = { ln: 17, r: 8, p: 1 };
const MAX_MEMORY = 2 ** 30;
const MAX_LENGTH = 4096;
const HASH = /^\$scrypt\$ln=([1-9]\d?),r=([1-9]\d?),p=([1-9]\d?)\$([\w+/]{22})\$([\w+/]{43})$/;

/** Whether `verifyPassword` is in the program. A bundler leaves out its pure initializer if nothing imports it. */
let isIncluded = false;

/**
 * A salted hash to store. The hash records its cost parameters, so that later releases can raise them.
 *
 * @example await ctx.db.run`update users set hash = ${await hashPassword(password)} where id = ${id}`
 */
export async function hashPassword(text: string): Promise<string> {
  if (typeof text !== "string") throw new DydError("DYD_BAD_ARGUMENT", "hashPassword takes a string.");
  if (text.length > MAX_LENGTH)
    throw new RequestError(400, "DYD_BAD_REQUEST", `A password may have ${MAX_LENGTH} characters.`);
  const salt = process.getBuiltinModule("node:crypto").randomBytes(16);
  const parts = [salt, await derive("new hash", text, salt, COST)].map((bytes) =>
    bytes.toString("base64").replace(/=+$/, ""),
  );
  return `$scrypt$ln=${COST.ln},r=${COST.r},p=${COST.p}$${parts.join("$")}`;
}

/**
 * Whether `text` is the password behind `hash`. Without a hash it takes just as long and returns false, so that the
 * response time does not reveal whether an account exists. If its client leaves while it waits for its turn, it rejects,
 * which ends the request.
 *
 * @example if (await verifyPassword(password, user?.hash)) session.set("user", user.id)
 */
export const verifyPassword: (text: string, hash: string | null | undefined) => Promise<boolean> =
  /* @__PURE__ */ noteInclusion(checkPassword);

async function checkPassword(text: string, hash: string | null | undefined): Promise<boolean> {
  const [, ln, r, p, salt = "", expected = ""] = HASH.exec(String(hash)) ?? [];
  const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
  const isUsable = typeof text === "string" && text.length <= MAX_LENGTH && 128 * cost.r * 2 ** cost.ln <= MAX_MEMORY;
  const derived = await derive("check", isUsable ? text : "", Buffer.from(salt, "base64"), isUsable ? cost : COST);
  return isUsable && process.getBuiltinModule("node:crypto").timingSafeEqual(derived, Buffer.from(expected, "base64"));
}

function derive(purpose: Purpose, text: string, salt: Buffer, { ln, r, p }: ScryptCost): Promise<Buffer> {
  const { scrypt } = process.getBuiltinModule("node:crypto");
  const options = { N: 2 ** ln, r, p, maxmem: 2 * MAX_MEMORY };
  return inTurn(
    purpose,
    () =>
      new Promise((resolve, reject) => {
        // Normalized, because keyboards may send the same character as different code points.
        scrypt(text.normalize("NFKC"), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
      }),
  );
}

function noteInclusion<T>(value: T): T {
  isIncluded = true;
  return value;
}

/**
 * For a bundled site. If it checks passwords, its requests are followed from the start, since otherwise those of the
 * first burst could not be dropped.
 */
export function preparePasswordChecks(): void {
  if (isIncluded) followRequests();
}
