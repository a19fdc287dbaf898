// Reads a password, and prints the line for .env that lets it sign in.
import { randomBytes, scryptSync } from "node:crypto";
import { createInterface } from "node:readline/promises";

const COST = 2 ** 16;

const prompt = createInterface({ input: process.stdin, output: process.stderr });
const password = await prompt.question("Admin password: ");
prompt.close();
if (password.length < 10) {
  console.error("Use at least 10 characters.");
  process.exit(1);
}
const salt = randomBytes(16).toString("hex");
const hash = scryptSync(password.normalize(), salt, 32, { N: COST, maxmem: 2048 * COST }).toString("hex");
console.log(`ADMIN_PASSWORD_HASH=${COST}:${salt}:${hash}`);
