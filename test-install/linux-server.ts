import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { afterAll, vi } from "vitest";
import { available } from "../test-support/available.ts";
import { makeFolder, writeFiles } from "../test-support/folder.ts";
import { launch, run } from "../test-support/processes.ts";

const PROGRAMS = ["/usr/sbin/debootstrap", "/usr/bin/systemd-nspawn", "/usr/bin/ssh", "/usr/bin/socat"];
export const canBoot = Boolean(
  available(
    "root, debootstrap, systemd-container, openssh-client and socat",
    process.getuid?.() === 0 && PROGRAMS.every((path) => existsSync(path)),
  ),
);

const DEBIAN_PACKAGES = "systemd,systemd-sysv,dbus,openssh-server,sudo,curl,libstdc++6";
const PATH = "PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";
const CGROUP_ROOTS = ["/sys/fs/cgroup", "/sys/fs/cgroup/systemd", "/sys/fs/cgroup/unified"].filter((root) =>
  existsSync(join(root, "cgroup.procs")),
);

const booted = new Set();
afterAll(() => Promise.all([...booted].map((server) => server.powerOff())));

/** A bare Debian. It takes a minute to make, so it is kept between runs. */
async function baseSystem() {
  const base = join(tmpdir(), "dyd-test-debian");
  const script = `[ -e "$1.ready" ] && exit
    rm -rf "$1"
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | head -1)
    debootstrap --variant=minbase --include=${DEBIAN_PACKAGES} bookworm "$1" $mirror
    touch "$1.ready"`;
  const { code, stdout, stderr } = await run("flock", [`${base}.lock`, "sh", "-ec", script, "sh", base]);
  if (code !== 0) throw new Error(`Cannot make a Debian system:\n${stdout}${stderr}`);
  return base;
}

function removeCgroup(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) removeCgroup(join(folder, entry.name));
  rmdirSync(folder);
}

/** A key, and an `ssh` whose configuration reaches the container under the host name "server". */
function setUpClient(folder) {
  execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", join(folder, "key")]);
  writeFiles(folder, {
    ssh_config: `Host server
  ProxyCommand sh -c 'exec nsenter -n -t $(cat ${folder}/init) socat - TCP:127.0.0.1:22'
  IdentityFile ${folder}/key
  UserKnownHostsFile ${folder}/known_hosts
  StrictHostKeyChecking accept-new
  LogLevel ERROR
Host *
  ProxyCommand false
`,
  });
  mkdirSync(join(folder, "bin"));
  writeFileSync(join(folder, "bin/ssh"), `#!/bin/sh\nexec /usr/bin/ssh -F ${folder}/ssh_config "$@"\n`, {
    mode: 0o755,
  });
  return readFileSync(join(folder, "key.pub"), "utf8").trim();
}

/**
 * Boots Debian with systemd and sshd, in a container whose only network is its own loopback. With `env` set, `ssh` reaches
 * it as root@server, admin@server (who has sudo) and guest@server (who has not). It is powered off when the test file ends.
 */
export async function bootServer() {
  const [base, folder] = [await baseSystem(), makeFolder()];
  for (const name of ["root", "changes", "work"]) mkdirSync(join(folder, name));
  // Each systemd manages all the control groups below the one in which it starts.
  const cgroups = CGROUP_ROOTS.map((root) => join(root, basename(folder)));
  let container;
  let init;

  const server = {
    env: { PATH: join(folder, "bin") + delimiter + process.env.PATH },
    /** Where a path of the running container is seen from outside. */
    pathOf: (path) => `/proc/${init}/root${path}`,
    /** Starts a shell script there, as root. */
    launch: (script, options) =>
      launch("nsenter", ["-t", init, "-a", "-r", "-w", "env", "-i", PATH, "sh", "-c", script], options),
    async run(script) {
      const started = server.launch(script);
      return { code: await started.exited, stdout: started.stdout, stderr: started.stderr };
    },
    /** Runs a script that must succeed, and resolves to its output. */
    async sh(script) {
      const { code, stdout, stderr } = await server.run(`set -e\n${script}`);
      if (code !== 0) throw new Error(`${script} ended with ${code}:\n${stdout}${stderr}`);
      return stdout;
    },
    /** Starts one of this machine's programs on the container's network. */
    launchClient: (program, args, options) => launch("nsenter", ["-t", init, "-n", program, ...args], options),
    /** Stops in order, or with `isPowerCut` kills every process. */
    async powerOff(isPowerCut = false) {
      if (!booted.delete(server)) return;
      if (isPowerCut) process.kill(Number(init), "SIGKILL");
      await (isPowerCut ? container.exited : container.stop());
      for (const cgroup of cgroups) await vi.waitFor(() => removeCgroup(cgroup), { timeout: 30_000 });
    },
    async powerOn() {
      for (const cgroup of cgroups) mkdirSync(cgroup);
      const script = `for cgroup; do echo $$ >"$cgroup/cgroup.procs"; done
        mount -t overlay overlay -o lowerdir=${base},upperdir=changes,workdir=work root
        exec systemd-nspawn -q -D root -M ${basename(folder)} --boot --private-network --register=no --keep-unit --console=passive`;
      container = launch("unshare", ["--mount", "sh", "-ec", script, "sh", ...cgroups], { cwd: folder });
      booted.add(server);
      const isUp = async () => {
        init = (await run("pgrep", ["-P", String(container.child.pid), "-x", "systemd"])).stdout.trim();
        const state = init && (await server.run("systemctl is-system-running")).stdout;
        if (!/running|degraded/.test(state))
          throw new Error(`The container has not booted: ${state}${container.stderr}`);
      };
      await vi.waitFor(isUp, { timeout: 120_000, interval: 200 });
      writeFileSync(join(folder, "init"), init);
    },
  };

  await server.powerOn();
  await server.sh(`echo "127.0.0.1 localhost $(hostname)" >/etc/hosts
    useradd -m admin; useradd -m guest
    echo 'admin ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/admin
    for home in /root /home/admin /home/guest; do
      mkdir -p $home/.ssh; echo '${setUpClient(folder)}' >$home/.ssh/authorized_keys
    done`);
  return server;
}
