/** Where the parts of one service lie on a server. Only root may change any of them, but for the data. */
export interface Layout {
  name: string;
  /** The version that runs. */
  executable: string;
  /** The working directory. systemd makes it, as a link to `privateData`. */
  data: string;
  privateData: string;
  /** Its ExecStart line is where the flags are remembered. */
  serviceUnit: string;
  socketUnit: string;
  /** The folder of the two files below, which only root can enter. */
  settings: string;
  /** The variables of `--env-file`, in systemd's syntax. */
  environment: string;
  /** The flags that hold a secret, as variables in systemd's syntax. */
  secretFlags: string;
  /** The folder of the version before, and of an unfinished attempt. */
  versions: string;
  lock: string;
}

export function layoutOf(name: string): Layout {
  return {
    name,
    executable: `/usr/local/bin/${name}`,
    data: `/var/lib/${name}`,
    privateData: `/var/lib/private/${name}`,
    serviceUnit: `/etc/systemd/system/${name}.service`,
    socketUnit: `/etc/systemd/system/${name}.socket`,
    settings: `/etc/dyd/${name}`,
    environment: `/etc/dyd/${name}/environment`,
    secretFlags: `/etc/dyd/${name}/secret-flags`,
    versions: `/usr/local/lib/dyd/${name}`,
    lock: `/run/dyd-${name}.lock`,
  };
}

/** The files that make up a version together with its executable. A site that was set up by hand lacks some. */
export function versionFiles({ serviceUnit, socketUnit, environment, secretFlags }: Layout): string[] {
  return [serviceUnit, socketUnit, environment, secretFlags];
}
