import { scrypt, timingSafeEqual } from "node:crypto";

/** `stored` is `cost:salt:hash`, as tools_/hash-password.js prints it. */
export function passwordMatches(password: string, stored: string): Promise<boolean> {
  const [cost, salt = "", hash = ""] = stored.split(":");
  const options = { N: Number(cost), maxmem: 2048 * Number(cost) };
  return new Promise((resolve, reject) => {
    if (!/^[\da-f]{64}$/.test(hash)) throw new Error("ADMIN_PASSWORD_HASH is not what tools_/hash-password.js prints.");
    scrypt(password.normalize(), salt, 32, options, (error, derived) =>
      error ? reject(error) : resolve(timingSafeEqual(derived, Buffer.from(hash, "hex"))),
    );
  });
}
