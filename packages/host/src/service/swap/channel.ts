import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { createInterface } from "node:readline";
import type { TrialMessage } from "../../trial/messages.ts";

export const ENDED = "it ended as it started.";

export interface Channel {
  /** The value of `TRIAL_VARIABLE`. */
  address: string;
  /** Asks each process for a "pong", and returns their number. */
  ping(): number;
  close(): void;
}

/** Listens for a starting version. Each of its messages is answered once `handle` has resolved. */
export async function openChannel(
  path: string,
  handle: (message: TrialMessage) => Promise<void>,
  onError: (error: Error) => void,
): Promise<Channel> {
  // The service's user is not known before it starts, so anyone may connect, and the secret tells who did.
  const secret = randomUUID();
  const [sockets, members] = [new Set<Socket>(), new Set<Socket>()];
  const serve = async (socket: Socket): Promise<void> => {
    sockets.add(socket.on("error", () => {}));
    // A worker that dies is replaced, so the main process alone would not show the failure.
    socket.on("close", () => members.delete(socket) && onError(new Error(ENDED)));
    for await (const line of createInterface(socket)) {
      const message: TrialMessage = JSON.parse(line);
      if (message.step === "hello" && message.secret === secret) members.add(socket);
      if (!members.has(socket)) return void socket.destroy();
      await handle(message).then(() => socket.write("go\n"), onError);
    }
  };
  const server = createServer((socket) => void serve(socket).catch(() => socket.destroy()));
  rmSync(path, { force: true });
  await once(server.listen({ path, readableAll: true, writableAll: true }), "listening");
  return {
    address: `${path} ${secret}`,
    ping() {
      for (const socket of members) socket.write("ping\n");
      return members.size;
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
