import { STATE_VARIABLE } from "../service/commands/installed.ts";
import type { Problem, ServiceStatus } from "./report.ts";

/** How the service is doing, if this command runs for one. Its user may not be able to ask systemd, so root has. */
export function serviceStatus(): ServiceStatus | undefined {
  const state = process.env[STATE_VARIABLE];
  return state ? JSON.parse(state) : undefined;
}

export function problemsOf(service: ServiceStatus | undefined): Problem[] {
  if (service?.state !== "stopped" && service?.state !== "failed") return [];
  const { name, state } = service;
  const advice =
    state === "stopped"
      ? `Run systemctl start ${name}`
      : `journalctl -u ${name} says why. Mend that and run systemctl restart ${name}, or go back with ${name} rollback.`;
  return [{ item: "service", message: `The service ${state === "stopped" ? "is stopped" : "has failed"}.`, advice }];
}
