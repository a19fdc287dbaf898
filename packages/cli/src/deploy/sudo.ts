import { createInterface } from "node:readline";
import { failure } from "../command-line/outcome.ts";
import { type Connection, Disconnected } from "./connection.ts";
import { commandLoop } from "./shell.ts";

const WAYS_OUT = "Deploy as root, or as a user who may run any command with sudo";

/** Makes the connection's shell one of root's. sudo runs once, and sees none of the deploy's flags. */
export async function becomeRoot(connection: Connection): Promise<void> {
  const { destination, token } = connection;
  const refuse = (message: string): never => {
    throw failure("DYD_NO_SUDO", message);
  };
  try {
    let answer = await connection.ask(`if [ "$(id -u)" = 0 ]; then say ready
      elif command -v sudo >/dev/null; then exec sudo -S -p '${token} password\n' ${commandLoop(token)}
      else say missing; fi`);
    if (answer === "missing") refuse(`${destination} is not root, and has no sudo. ${WAYS_OUT}.`);
    for (let again = ""; answer !== "ready"; again = " again") {
      if (!process.stdin.isTTY)
        refuse(
          `sudo on ${destination} wants a password, and there is no terminal to ask at. ${WAYS_OUT} and NOPASSWD.`,
        );
      await connection.write(`${await askPassword(`Password for sudo on ${destination}${again}: `)}\n`);
      answer = await connection.answer();
    }
  } catch (error) {
    if (error instanceof Disconnected) refuse(`sudo failed on ${destination}. ${WAYS_OUT}.${error.message}`);
    throw error;
  }
}

/** Without an output, readline shows nothing of what is typed. */
function askPassword(prompt: string): Promise<string> {
  const reader = createInterface({ input: process.stdin, terminal: true, historySize: 0 });
  process.stderr.write(prompt);
  return new Promise((resolve, reject) => {
    reader.once("line", (line) => {
      resolve(line);
      reader.close();
    });
    reader.once("close", () => {
      process.stderr.write("\n");
      reject(failure("DYD_NO_SUDO", "No password was given for sudo."));
    });
  });
}
