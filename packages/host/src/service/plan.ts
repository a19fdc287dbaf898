import type { Invocation } from "../command-line/flags.ts";
import type { Layout } from "./layout.ts";

export interface PlannedFile {
  path: string;
  content: string;
  mode: number;
}

/** What `install` is going to do. Making one changes nothing. */
export interface Plan {
  layout: Layout;
  /** The executable to install. It may be `layout.executable` itself. */
  source: string;
  /** Each of `versionFiles`, changed or not. */
  files: PlannedFile[];
  /** Whether the socket unit must be started anew, since it is to listen elsewhere. */
  socketChanges: boolean;
  /** Where the site's own socket listens, as `--addr` is written. */
  addr: string;
  isHttps: boolean;
  /** What to print for the user. */
  url: string;
  /** The server flags of the new version, with those that hold secrets. */
  flags: Invocation["flags"];
  /** The variables that the new version will see: systemd's, over those of the data folder's `.env`. */
  variables: NodeJS.Dict<string>;
}
