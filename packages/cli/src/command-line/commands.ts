import {
  DATA_COMMANDS,
  type DataCommandName,
  type Flags,
  HELP_FLAG,
  type Invocation,
  SERVER_FLAGS,
  SERVICE_FLAGS,
  VERSION_FLAG,
} from "@dyd/host/internal/command-line";
import type { Outcome } from "./outcome.ts";
import type { Terminal } from "./terminal.ts";

export interface Command {
  summary: string;
  operands: string[];
  flags: Flags;
  example: string;
  /** Commands load on demand, so that `--help` starts no compiler. */
  load(): Promise<{ run(invocation: Invocation, terminal: Terminal): Outcome | Promise<Outcome> }>;
}

const COMMON: Flags = { verbose: { short: "v", help: "name each step and URL" }, ...HELP_FLAG };

function dataCommand(name: DataCommandName): Command {
  const { summary, operands, flags, example } = DATA_COMMANDS[name];
  const load: Command["load"] = () => import("../commands/data.ts");
  return { summary, operands, flags: { ...flags, ...COMMON }, example: `dyd ${example}`, load };
}

const TABLE = {
  serve: {
    summary: "compile a site and serve it",
    operands: ["[path]"],
    flags: { ...SERVER_FLAGS, ...VERSION_FLAG, ...COMMON },
    example: "dyd serve site --addr :8080",
    load: () => import("../commands/serve.ts"),
  },
  dev: {
    summary: "serve a site, and reload the browser as you edit it",
    operands: ["[path]"],
    flags: { ...SERVER_FLAGS, ...VERSION_FLAG, ...COMMON },
    example: "dyd dev site",
    load: () => import("../commands/dev.ts"),
  },
  build: {
    summary: "make one executable",
    operands: ["[path]"],
    flags: {
      output: { short: "o", value: "FILE", help: "where to write it (default dist/NAME in the site)" },
      target: {
        value: "TARGET",
        help: "linux-x64, linux-arm64, darwin-x64, darwin-arm64 or win-x64 (default: this machine)",
      },
      js: { help: "write a small folder instead, whose server.mjs runs on an installed Node" },
      ...COMMON,
    },
    example: "dyd build site -o server",
    load: () => import("../commands/build.ts"),
  },
  deploy: {
    summary: "build for a Linux server, send the executable by ssh, and install it as a service",
    operands: ["DESTINATION", "[path]"],
    flags: { ...SERVICE_FLAGS, ...SERVER_FLAGS, ...COMMON },
    example: "dyd deploy root@server --domain example.com --env-file .env.production",
    load: () => import("../commands/deploy.ts"),
  },
  check: {
    summary: "check the types, props, SQL and links",
    operands: ["[path]"],
    flags: {
      strict: { help: "make warnings errors, and type rows and ctx.params" },
      format: { value: "text|json", help: "json prints the findings for other tools" },
      ...COMMON,
    },
    example: "dyd check site",
    load: () => import("../commands/check.ts"),
  },
  fmt: {
    summary: "indent the HTML files, changing only white space",
    operands: ["[path...]"],
    flags: { check: { help: "change nothing, and fail if a file would change" }, ...COMMON },
    example: "dyd fmt site --check",
    load: () => import("../commands/fmt.ts"),
  },
  lsp: {
    summary: "serve an editor, by the Language Server Protocol",
    operands: ["[path]"],
    flags: { stdio: { help: "use standard input and output, as it does anyway" }, ...COMMON },
    example: "dyd lsp",
    load: () => import("../commands/lsp.ts"),
  },
  routes: {
    summary: "list each URL with its source, and each withheld file with the reason",
    operands: ["[path]"],
    flags: COMMON,
    example: "dyd routes site",
    load: () => import("../commands/routes.ts"),
  },
  init: {
    summary: "write package.json and tsconfig.json where they are missing",
    operands: ["[path]"],
    flags: { name: { value: "NAME", help: "the package's name (default: the folder's)" }, ...COMMON },
    example: "dyd init site --name my-site",
    load: () => import("../commands/init.ts"),
  },
  generate: {
    summary: "write the generated TypeScript beside the pages",
    operands: ["[path]"],
    flags: { addr: { value: "ADDRESS", help: "the generated server's default address" }, ...COMMON },
    example: "dyd generate site",
    load: () => import("../commands/generate.ts"),
  },
  clean: {
    summary: "remove the files that generate wrote",
    operands: ["[path]"],
    flags: COMMON,
    example: "dyd clean site",
    load: () => import("../commands/clean.ts"),
  },
  migrate: dataCommand("migrate"),
  backup: dataCommand("backup"),
  backups: dataCommand("backups"),
  restore: dataCommand("restore"),
  "copy-db": dataCommand("copy-db"),
  jobs: dataCommand("jobs"),
  status: dataCommand("status"),
  sql: dataCommand("sql"),
  // Users never type "go". It handles a command line without a command.
  go: {
    summary: "the command line of modernc.org/dyd",
    operands: ["[path]"],
    flags: {
      addr: { value: "ADDRESS", help: "the generated server's default address" },
      serve: { help: "serve after generating" },
      modinit: { value: "NAME", help: "run init first" },
      clean: { help: "remove generated files instead" },
      htmlfmt: { help: "run fmt first, keeping each original as .bak" },
      version: { short: "V", help: "print dyd's version; with a path, that site's too" },
      ...COMMON,
    },
    example: "dyd [-v] [-addr=:6226] [-serve] [-modinit=name] [-clean] [-htmlfmt] [path]",
    load: () => import("../commands/go.ts"),
  },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof TABLE;

export const COMMANDS: Record<CommandName, Command> = TABLE;

export const COMMAND_NAMES = Object.keys(COMMANDS).filter((name) => name !== "go") as CommandName[];
