"""Starts the folder of `coppice export --to frr` with Debian's frr: a network namespace for each router, a veth pair
for each link, and no link to anything else."""
import os
import re
import shutil
import subprocess
import sys

import program

DAEMONS = "/usr/lib/frr"


def run(*command, **options):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, timeout=120, **options).stdout


def isolate():
    """Runs this script again, with mounts and process ids of its own. However it then ends, the kernel ends its
    daemons, and its network namespaces go with them."""
    if os.getpid() == 1 and os.environ.get("COPPICE_FRR_LAB"):
        for folder in ["/run/netns", "/var/tmp/frr"]:
            run("mount", "--mkdir", "-t", "tmpfs", "lab", folder)
        return
    os.environ["PATH"] += ":/usr/sbin"
    program.need("ip", "unshare", "vtysh", f"{DAEMONS}/isisd")
    unshare = ["unshare", "--mount", "--net", "--pid", "--kill-child", "--mount-proc"]
    trial = subprocess.run([*unshare, "true"], stderr=subprocess.PIPE, text=True)
    if trial.returncode != 0:
        program.skip(f"This test needs to make namespaces, as root: {trial.stderr}")
    os.environ["COPPICE_FRR_LAB"] = "1"
    os.execvp("unshare", [*unshare, sys.executable, "-B", sys.argv[0], program.COPPICE, *sys.argv[1:]])


class Lab:
    def __init__(self, folder):
        self.folder = folder
        self.add_cleanup = None
        text = (folder / "lab.clab.yml").read_text()
        self.configurations = {name: folder / path
                               for path, name in re.findall(r"- ((r\d+)/frr.conf):/etc/frr/frr.conf", text)}
        self.links = [((a, x), (b, y)) for a, x, b, y in re.findall(r'\["(\w+):(\w+)", "(\w+):(\w+)"]', text)]

    def namespace(self, router):
        return f"{self.folder.name}-{router}"

    def wire(self, add_cleanup):
        self.add_cleanup = add_cleanup
        for router in self.configurations:
            run("ip", "netns", "add", self.namespace(router))
            self.add_cleanup(run, "ip", "netns", "del", self.namespace(router))
        for (a, x), (b, y) in self.links:
            run("ip", "link", "add", x, "netns", self.namespace(a), "type", "veth",
                "peer", y, "netns", self.namespace(b))
        # A link that gets its address only from the configuration may lose its bandwidth.
        for router, path in self.configurations.items():
            batch = "".join(f"address add {address} dev {name}\nlink set {name} up\n"
                            for name, address in re.findall(r"interface (\w+)\n ip address (\S+)", path.read_text()))
            run("ip", "-n", self.namespace(router), "-batch", "-", input=batch)

    def start(self, router):
        home = self.folder / router
        shutil.chown(home, "frr")
        for daemon in ["zebra", "isisd"]:
            run("ip", "netns", "exec", self.namespace(router), "unshare", "--uts", "sh", "-c",
                'hostname "$0" && exec "$@" >/dev/null 2>&1', router, f"{DAEMONS}/{daemon}", "-d", "-P", "0",
                "-f", "/dev/null", "-i", f"{home}/{daemon}.pid", "-z", f"{home}/zserv", "--vty_socket", str(home))
            self.add_cleanup(self.stop, int((home / f"{daemon}.pid").read_text()))
        # Otherwise the first LSP, which lists no neighbour, stands for 30 s.
        self.ask(router, "configure", "router isis 1", "lsp-gen-interval 1")
        self.configure(router, lambda line: "fast-reroute" not in line)

    def protect(self, router):
        """Only once the routers agree: isisd 8.4 may abort if it looks for repairs while adjacencies come up."""
        self.configure(router, lambda line: line.startswith("interface eth") or "fast-reroute" in line)

    def configure(self, router, keeps):
        part = self.folder / router / "part.conf"
        part.write_text("".join(filter(keeps, self.configurations[router].read_text().splitlines(keepends=True))))
        run("vtysh", "--vty_socket", str(self.folder / router), "-f", str(part))

    @staticmethod
    def stop(pid):
        os.kill(pid, 15)
        os.waitpid(pid, 0)  # As process 1, this one is each daemon's parent.

    def ask(self, router, *commands):
        words = [word for command in commands for word in ["-c", command]]
        return run("vtysh", "--vty_socket", str(self.folder / router), *words)
