import type { Layout } from "./layout.ts";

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

export function serviceUnit({ name, executable, data, environment, secretFlags }: Layout, args: string[]): string {
  return `[Unit]
Description=A dyd site
Requires=${name}.socket
After=network.target ${name}.socket

[Service]
ExecStart=${[executable, ...args].join(" ")}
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
}

export function socketUnit(streams: string[]): string {
  return `[Socket]
${streams.map((stream) => `ListenStream=${stream}`).join("\n")}

[Install]
WantedBy=sockets.target
`;
}
