#!/usr/bin/python3 -B
"""Real Open vSwitch, loaded with an export, puts each packet on the links and at the routers that coppice says."""
import collections
import ipaddress
import itertools
import json
import math
import os
import struct
import subprocess
import time
import unittest

import program

os.environ["PATH"] += ":/usr/sbin:/usr/lib/openvswitch-switch"
program.need("ovs-vswitchd", "ovsdb-server", "ovs-ofctl")


def frame_to(address, port=9):
    """Its TTL is far too small for the way, so labels must not take theirs from it."""
    header = struct.pack("!BBHIBBH4s4s", 0x45, 0, 46, 0, 2, 17, 0, bytes([10, 0, 0, 1]),
                         ipaddress.ip_address(address).packed)
    datagram = struct.pack("!HHHH", port, 9, 26, 0) + bytes(18)
    return bytes.fromhex("020000000002" "020000000001" "0800") + header + datagram


def captured(path):
    """Each frame's labels and IP destination."""
    data = path.read_bytes()[24:]
    while len(data) >= 16:
        size = struct.unpack("=I", data[8:12])[0]
        frame, data = data[16:16 + size], data[16 + size:]
        labels, at, more = [], 14, frame[12:14] == b"\x88\x47"
        while more and at < size:
            word = int.from_bytes(frame[at:at + 4], "big")
            labels, at, more = labels + [word >> 12], at + 4, not word & 0x100
        yield tuple(labels), ".".join(map(str, frame[at + 16:at + 20]))


def fan(pushes, swaps):
    """A plan in which a makes `pushes` copies of one flow, and b makes `swaps` of another."""
    def branches(to, count):
        return [{"to": to, "push": [100 + i]} for i in range(count)]

    def ends(count):
        return [{"label": 100 + i, "branches": [{"to": None, "push": []}]} for i in range(count)]

    return {"format": "coppice-plan", "version": 1, "kind": "multicast", "label_space": "platform", "parameters": {},
            "network": {"directed": False, "nodes": [{"id": name} for name in "abc"],
                        "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]},
            "routers": {"b": {"labels": [{"label": 16, "branches": branches("c", swaps)}, *ends(pushes)]},
                        "c": {"labels": ends(swaps)}},
            "flows": [{"name": "f", "source": "a", "receivers": ["b"], "branches": branches("b", pushes)},
                      {"name": "g", "source": "a", "receivers": ["c"], "branches": [{"to": "b", "push": [16]}]}]}


class Switches(program.InScratchFolder):
    def setUp(self):
        super().setUp()
        self.env = dict(os.environ, **{f"OVS_{name}DIR": str(self.folder) for name in ["RUN", "LOG", "DB", "SYSCONF"]})
        self.ovs("ovsdb-tool", "create", "conf.db", "/usr/share/openvswitch/vswitch.ovsschema")
        self.start("ovsdb-server", f"--remote=punix:{self.folder}/db.sock", "conf.db")
        self.ovs("ovs-vsctl", "--retry", "--timeout=30", "--no-wait", "init")
        self.start("ovs-vswitchd", "--enable-dummy=override", "--disable-system", "--disable-system-route")

    def start(self, *command):
        daemon = subprocess.Popen([*command, "--pidfile", "--log-file", "-vconsole:off", "-vsyslog:off"],
                                  cwd=self.folder, env=self.env, stderr=subprocess.DEVNULL)
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.kill)

    def ovs(self, *command):
        return self.output(*command, env=self.env, timeout=120)

    def wait_until(self, condition):
        deadline = time.monotonic() + 30
        while not condition() and time.monotonic() < deadline:
            time.sleep(0.1)

    def load(self):
        self.rows("export plan.json --to ovs --out export")
        self.ovs("sh", "export/load.sh")
        self.wait_until(lambda: "disconnected" not in self.ovs("ovs-appctl", "netdev-dummy/conn-state"))

    def carry(self, command, packets=1):
        row = self.rows(command + " --plan plan.json")[0]
        self.assertGreater(self.send(packets), 50)
        return row

    def send(self, packets):
        """Sends each flow from so many UDP ports, compares every frame with the trace, and returns their number."""
        self.load()
        alias = {router["router"]: router["alias"] for router in self.table("export/routers.csv")}
        ports = [(link["bridge"], link["port"], link["peer"]) for link in self.table("export/links.csv")]
        ports += [(bridge, "1", "host") for bridge in alias.values()]

        def seen():
            return collections.Counter((bridge, peer, *frame) for bridge, port, peer in ports
                                       for frame in captured(self.folder / f"{bridge}-{port}.pcap"))

        shares = collections.Counter()
        flows = self.table("export/flows.csv")
        for flow in flows:
            for copy in self.rows("trace plan.json", flow["flow"]):
                if copy["from"]:
                    key = alias[copy["from"]], alias[copy["to"]], tuple(copy["labels"]), flow["address"]
                    shares[key] += copy["share"]
                if any(fate in copy["fate"] for fate in ["delivered", "leaked", "duplicate"]):
                    shares[alias[copy["to"]], "host", (), flow["address"]] += copy["share"]
        due = 0
        for flow, first in itertools.product(flows, range(0, packets, 50)):
            frames = [frame_to(flow["address"], 1000 + port).hex() for port in range(first, min(first + 50, packets))]
            self.ovs("ovs-appctl", "netdev-dummy/receive", flow["ingress"] + "-1", *frames)
            due += len(frames) * sum(shares[key] for key in shares if key[1::2] == ("host", flow["address"]))
            if packets > 1:  # A dummy link drops what comes in a flood.
                self.wait_until(lambda: sum(count for key, count in seen().items() if key[1] == "host") > due - 0.5)
        self.wait_until(lambda: sum(count for key, count in seen().items() if key[1] == "host") > due - 0.5)
        time.sleep(0.3)  # Time for any copy too many to show.
        counts = seen()
        self.assertEqual(set(counts), set(shares))
        for key, share in shares.items():
            # Four standard deviations, which is nothing where all the packets go.
            margin = 4 * math.sqrt(packets * (share % 1) * (1 - share % 1))
            self.assertAlmostEqual(counts[key], packets * share, delta=margin + 1e-6, msg=key)
        return counts.total()

    def test_p2mp(self):
        self.carry("multicast nsfnet --random-groups 10 --scheme p2mp")

    def test_shared_trees(self):
        row = self.carry("multicast six-node --edge-routers 12 --random-groups 12 --scheme iar")
        self.assertGreater(row["leaked"], 0)
        self.assertEqual(row["header_max"], 64)

    def test_a_stack_of_three(self):
        row = self.carry("labels cost266 --random-lsps 60 --method best --max-depth 3 --effort 0.1")
        self.assertEqual(row["max_depth"], 3)

    def test_interface_labels_with_php(self):
        self.carry("labels abilene --random-lsps 30 --method mptf --label-space interface --php")

    def test_ldp_splits_evenly_at_each_hop(self):
        self.write_grid(4)
        (self.folder / "demands.csv").write_text("source,target,rate\nn00,n33,1\nn30,n12,1\n")
        self.carry("labels grid.csv --demands demands.csv --method ldp", packets=400)

    def test_segments_with_bindings(self):
        row = self.carry("labels cost266 --metric hops --random-lsps 40 --paths 4 --method sr --max-depth 2")
        self.assertEqual(row["max_depth"], 2)

    def test_tree_sid(self):
        self.write_grid(4)
        (self.folder / "groups.csv").write_text("group,source,receiver\ng,n00,n01\ng,n00,n10\ng,n00,n33\n")
        self.carry("multicast grid.csv --groups groups.csv --scheme tree-sid", packets=200)
        self.assertTrue(list(self.folder.glob("export/*.groups")))

    def test_equal_branches_push_stacks_of_their_own(self):
        plan = fan(0, 0)
        pop = [{"to": "c", "push": []}]
        onwards = [{"to": "c", "push": [17], "equal": [{"to": "a", "push": [16, 20, 17]}]}]
        plan.update(version=2, routers={
            "a": {"labels": [{"label": 16, "branches": [{"to": "b", "push": []}]}]},
            "b": {"labels": [{"label": 16, "branches": onwards}, {"label": 20, "branches": pop, "unicast": True}]},
            "c": {"labels": [{"label": 17, "branches": [{"to": None, "push": []}]}]}})
        plan["flows"] = [{"name": "f", "source": "a", "receivers": ["c"], "branches": [
            {"to": "b", "push": [16], "equal": [{"to": "b", "push": [20, 17]}]}]}]
        (self.folder / "plan.json").write_text(json.dumps(plan))
        self.send(200)

    def test_the_largest_rules_send_every_copy_and_larger_are_refused(self):
        for too_many in [(1813, 1), (1, 2331)]:
            (self.folder / "plan.json").write_text(json.dumps(fan(*too_many)))
            done = subprocess.run([program.COPPICE, *"export plan.json --to ovs --out export".split()],
                                  cwd=self.folder, capture_output=True, text=True, check=False)
            self.assertEqual(done.returncode, 2)
            self.assertIn("over two rules", done.stderr)
        (self.folder / "plan.json").write_text(json.dumps(fan(1812, 2330)))
        self.load()
        # The flow that b copies goes first, since a dummy link drops what comes in a flood.
        for address, port, count in [("232.0.0.2", "r1-3", 2330), ("232.0.0.1", "r0-2", 1812)]:
            def sent():
                return sorted(labels for labels, to in captured(self.folder / f"{port}.pcap") if to == address)

            self.ovs("ovs-appctl", "netdev-dummy/receive", "r0-1", frame_to(address).hex())
            self.wait_until(lambda: len(sent()) >= count)
            self.assertEqual(sent(), [(100 + i,) for i in range(count)])


unittest.main()
