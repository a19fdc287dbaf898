import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { makeFolder } from "./folder.ts";

/** The paths of a new self-signed certificate for loopback, and of its key. */
export function makeCertificate() {
  const cwd = makeFolder();
  const args =
    "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1,DNS:localhost -out cert.pem -keyout key.pem";
  execFileSync("openssl", args.split(" "), { cwd, stdio: "ignore" });
  return { cert: join(cwd, "cert.pem"), key: join(cwd, "key.pem") };
}
