import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "../command-line/flags.ts";
import type { ServerSettings } from "../settings/settings.ts";
import type { Layout } from "./layout.ts";
import { type PresentUnit, readUnit, streamsIn } from "./present-units.ts";
import { addrOf, checkStreamIsFree, describeStream, overlap, portOf, streamOf } from "./streams.ts";
import { unitProperties } from "./systemctl.ts";
import { parseUnit } from "./unit-syntax.ts";
import { FOLLOWS_SETTINGS, socketUnit } from "./unit-text.ts";

export interface Wishes {
  /** The addresses that the settings ask for: the site's, and with a domain the one for plain HTTP. */
  addrs: string[];
  /** Those that the settings before asked for, if there were any. */
  addrsBefore: string[] | undefined;
  /** Whether an address is on the command line. */
  isExplicit: boolean;
  /** False if the site may have an address of its own, which it did not tell. */
  isCertain: boolean;
}

export interface PlannedSocket {
  text: string;
  /** With those of drop-ins. */
  streams: string[];
  /** The site's own address. */
  addr: string;
  changes: boolean;
}

export function addrsOf({ addr, domains }: ServerSettings): string[] {
  return domains ? [addr, domains.httpAddr] : [addr];
}

/** Addresses that were chosen by hand stay until the settings ask for others than they did. */
export async function planSocket(name: string, present: PresentUnit, wishes: Wishes): Promise<PlannedSocket> {
  const { addrs, addrsBefore, isExplicit, isCertain } = wishes;
  const followed = present.text.includes(FOLLOWS_SETTINGS);
  const isSameWish = !isExplicit && addrs.join() === addrsBefore?.join();
  const stays = present.text !== "" && isSameWish && !(followed && isCertain);
  const own = stays ? streamsIn(present.own, name) : await Promise.all(addrs.map(streamOf));
  const text = socketUnit(name, own, !stays || followed, present.own);
  const streams = streamsIn([...parseUnit(text), ...present.dropIns], name);
  if (streams.length === 0 || streams.length > addrs.length || (isExplicit && streams.join() !== own.join()))
    throw new Error(
      `With its drop-ins, ${name}.socket would listen on ${streams.map(addrOf).join(" and ") || "nothing"}, and the settings ask for ${addrs.join(" and ")}. See systemctl cat ${name}.socket.`,
    );
  const [first, second] = streams as [string, string?];
  if (second && overlap(first, second)) throw new UsageError("--addr and --http-addr need a port each.");
  const httpPort = addrs[1] && portOf(addrs[1]);
  const addr = addrOf(second && httpPort && portOf(addrOf(first)) === httpPort ? second : first);
  const before = streamsIn([...present.own, ...present.dropIns], name);
  return { text, streams, addr, changes: present.text === "" || streams.join() !== before.join() };
}

/** `addrsBefore` are where a service without a socket unit listens by itself. */
export async function checkStreamsAreFree(
  layout: Layout,
  streams: string[],
  addrsBefore: string[] = [],
): Promise<void> {
  const socket = unitProperties(`${layout.name}.socket`, "ActiveState", "Listen");
  const isRunning = unitProperties(`${layout.name}.service`, "ActiveState").ActiveState === "active";
  const held =
    socket.ActiveState === "active" ? socket.Listen.split("\n").map((line) => line.replace(/ \(\w+\)$/, "")) : [];
  if (isRunning && held.length === 0) held.push(...(await Promise.all(addrsBefore.map(streamOf))));
  for (const stream of streams.filter((stream) => !held.some((own) => overlap(stream, own)))) {
    const other = otherSocketAt(layout, stream);
    if (other) throw new Error(`${describeStream(stream)} is taken by ${other}. Choose another address.`);
    await checkStreamIsFree(stream);
  }
}

/** An enabled socket has its address even while it is stopped, since it starts again at the next boot. */
function otherSocketAt({ socketUnit }: Layout, stream: string): string | undefined {
  const folder = join(dirname(socketUnit), "sockets.target.wants");
  return (existsSync(folder) ? readdirSync(folder) : []).find((unit) => {
    const { own, dropIns } = readUnit(join(folder, unit));
    const streams = streamsIn([...own, ...dropIns], basename(unit, ".socket"));
    return unit !== basename(socketUnit) && streams.some((other) => overlap(stream, other));
  });
}
