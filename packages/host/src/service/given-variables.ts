import { createReadStream, statSync } from "node:fs";
import { UsageError } from "../command-line/flags.ts";
import { parseEnvFile } from "../settings/env-file.ts";
import { canBeWritten } from "./unit-syntax.ts";

/** Linux starts no program with a variable of over 128 kB. */
const MAX_BYTES = 100_000;

/** The content of `--env-file`, where `-` is standard input. */
export async function readGivenFile(file: string): Promise<Buffer> {
  // Node reads the file of this flag too, before any of this runs, and leaves nothing in a pipe.
  if (
    file !== "-" &&
    process.argv.some((word) => word.startsWith("--env-file")) &&
    statSync(file, { throwIfNoEntry: false })?.isFIFO()
  )
    throw new UsageError("--env-file cannot be a pipe. To read standard input, write -env-file - with one hyphen.");
  let bytes = Buffer.alloc(0);
  try {
    for await (const chunk of file === "-" ? process.stdin : createReadStream(file)) {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length > MAX_BYTES) break;
    }
  } catch (error) {
    throw new UsageError(`--env-file cannot be read: ${(error as Error).message}`);
  }
  if (bytes.length > MAX_BYTES) throw new UsageError("--env-file takes a file of up to 100 kB.");
  return bytes;
}

/** The variables of `--env-file`, read as a `.env` is. No message quotes the file. */
export function givenVariables(bytes: Buffer, notify?: (notice: string) => void): NodeJS.Dict<string> {
  const variables = parseEnvFile(bytes, "--env-file", notify);
  for (const [name, value = ""] of Object.entries(variables)) {
    // systemd would drop the variable, and write its value to the log.
    if (!/^[a-z_]\w*$/i.test(name))
      throw new UsageError(
        "--env-file has a name with a dot, a hyphen or a digit at its start, which systemd cannot set. Rename it, or put it in the data folder's .env.",
      );
    if (!canBeWritten(value))
      throw new UsageError("--env-file has a value with NUL or a Unicode noncharacter, which systemd cannot set.");
  }
  return variables;
}
