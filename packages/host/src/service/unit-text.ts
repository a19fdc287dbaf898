import type { Layout } from "./layout.ts";
import { parseUnit, quoteWord, type Setting } from "./unit-syntax.ts";

/** Marks a socket unit whose addresses follow from the site's settings, and were not chosen by hand. */
export const FOLLOWS_SETTINGS = "# install sets these addresses. To change them, use its flags.";

const HARDENING = `UMask=0077
CapabilityBoundingSet=
PrivateDevices=yes
ProtectHome=yes
ProtectClock=yes
ProtectControlGroups=yes
ProtectKernelLogs=yes
ProtectKernelModules=yes
ProtectKernelTunables=yes
ProtectProc=invisible
RestrictAddressFamilies=AF_INET AF_INET6 AF_UNIX
RestrictNamespaces=yes
LockPersonality=yes
SystemCallArchitectures=native`;

/** `before` is the unit that this one replaces. What was added to it by hand stays. */
export function serviceUnit(layout: Layout, args: string[], streams: string[], before: Setting[] = []): string {
  const { name, executable, data, environment, secretFlags } = layout;
  const text = `[Unit]
Description=A dyd site
Requires=${name}.socket
After=network.target ${name}.socket

[Service]
ExecStart=${[executable, ...args].map(quoteWord).join(" ")}
EnvironmentFile=-${environment}
EnvironmentFile=-${secretFlags}
Restart=always
DynamicUser=yes
StateDirectory=${name}
RuntimeDirectory=${name}
CacheDirectory=${name}
ExecPaths=/var/cache/${name}
WorkingDirectory=${data}
${HARDENING}

[Install]
WantedBy=multi-user.target
`;
  const whole = text + additions(text, before, "ExecStart");
  // systemd removes that folder whenever the service stops, and would take the socket with it.
  return isInRuntimeFolder(name, streams) ? whole.replace(`\nRuntimeDirectory=${name}\n`, "\n") : whole;
}

export function socketUnit(name: string, streams: string[], followsSettings: boolean, before: Setting[] = []): string {
  const lines = streams.map((stream) => `ListenStream=${stream.replaceAll("%", "%%")}`);
  // An earlier version may have left that folder as a link into /run/private, where no proxy can follow.
  const cleanup = [`find /run -maxdepth 1 -name ${name} -type l -delete`, `rm -rf /run/private/${name}`];
  if (isInRuntimeFolder(name, streams)) lines.push(...cleanup.map((command) => `ExecStartPre=${command}`));
  const text = `[Socket]
${[...(followsSettings ? [FOLLOWS_SETTINGS] : []), ...lines].join("\n")}

[Install]
WantedBy=sockets.target
`;
  return (
    text +
    additions(
      text,
      before.filter(({ value }) => !cleanup.includes(value)),
      "ListenStream",
    )
  );
}

function isInRuntimeFolder(name: string, streams: string[]): boolean {
  return streams.some((stream) => stream.replace(/^\/var/, "").startsWith(`/run/${name}/`));
}

/** The settings of `before` that `text` lacks, but for those named `replaced`. Coming last, they win. */
function additions(text: string, before: Setting[], replaced: string): string {
  const written = new Set(parseUnit(text).map((setting) => JSON.stringify(setting)));
  const added = before.filter((setting) => setting.key !== replaced && !written.has(JSON.stringify(setting)));
  const lines = added.map(
    ({ section, key, value }, index) =>
      `${section === added[index - 1]?.section ? "" : `[${section}]\n`}${key}=${value}\n`,
  );
  return lines.length > 0 ? `\n# Added by hand, and kept by install.\n${lines.join("")}` : "";
}
