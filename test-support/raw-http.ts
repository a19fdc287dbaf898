import { once } from "node:events";
import { connect } from "node:net";

export async function openSocket(url) {
  const { hostname, port } = new URL(url);
  const socket = connect(Number(port), hostname);
  const connection = { socket, received: "", closed: new Promise((resolve) => socket.on("close", resolve)) };
  socket.on("error", () => {});
  socket.setEncoding("latin1").on("data", (text) => (connection.received += text));
  await once(socket, "connect");
  return connection;
}

/** Sends a request exactly as spelled, which fetch would not, and returns the whole response. */
export async function rawRequest(url, line, headers = {}, body = "") {
  const connection = await openSocket(url);
  const fields = Object.entries({ Host: "localhost", Connection: "close", ...headers });
  connection.socket.write(
    `${line} HTTP/1.1\r\n${fields.map((field) => `${field.join(": ")}\r\n`).join("")}\r\n${body}`,
  );
  await connection.closed;
  return connection.received;
}
