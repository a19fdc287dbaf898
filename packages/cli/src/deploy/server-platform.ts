import { failure } from "../command-line/outcome.ts";
import type { Target } from "../executable/targets.ts";

const TARGETS: Record<string, Target> = { x86_64: "linux-x64", aarch64: "linux-arm64", arm64: "linux-arm64" };
/** What SQLite's addon is linked against. Every system with this glibc has a libstdc++ that is new enough. */
const MIN_GLIBC = { major: 2, minor: 34 };

/** Says the facts that `targetFor` reads, with bars between them. */
export const PLATFORM_SCRIPT = `PATH=$PATH:/usr/sbin:/sbin
has() { if "$@" >/dev/null 2>&1; then echo yes; else echo no; fi; }
has_library() { ldconfig -p | grep -F "$1"; }
say "$(uname -s)|$(uname -m)|$(getconf LONG_BIT 2>/dev/null)|$(getconf GNU_LIBC_VERSION 2>/dev/null)|$(has has_library libstdc++.so.6)|$(has test -d /run/systemd/system)"`;

/** The target to build for a server, or a refusal that says what the server lacks. */
export function targetFor(facts: string, destination: string): Target {
  const [system, processor = "", bits, libc = "", hasLibstdcxx, hasSystemd] = facts.split("|");
  const refuse = (reason: string): never => {
    throw failure("DYD_SERVER_PLATFORM", `dyd cannot deploy to ${destination}: ${reason}`);
  };
  if (system !== "Linux") refuse(`it runs ${system}, and a deploy needs Linux with systemd.`);
  const target = TARGETS[processor] ?? refuse(`its processor is ${processor}, and dyd builds for x86_64 and aarch64.`);
  if (bits === "32") refuse("its system is a 32-bit one, and dyd builds for 64 bits.");
  const needed = `An executable needs glibc ${MIN_GLIBC.major}.${MIN_GLIBC.minor}, as in Debian 12 and Ubuntu 22.04.`;
  const [, major, minor] = /^glibc (\d+)\.(\d+)/.exec(libc) ?? refuse(`it has musl or another C library. ${needed}`);
  if ((Number(major) - MIN_GLIBC.major || Number(minor) - MIN_GLIBC.minor) < 0) refuse(`it has ${libc}. ${needed}`);
  if (hasSystemd !== "yes")
    refuse("systemd is not running there. Use dyd build, and start the executable another way.");
  if (hasLibstdcxx !== "yes") refuse("it lacks libstdc++, which Node needs. There, run: apt-get install libstdc++6");
  return target;
}
