#!/usr/bin/python3 -B
"""Real FRRouting, started from an export, holds the network that coppice had, and picks the same hops."""
import collections
import concurrent.futures
import contextlib
import itertools
import json
import random
import re
import subprocess
import time
import unittest

import frr_lab
import program

frr_lab.isolate()
PATIENCE = 120


def random_network(seed, count, odd):
    """Connected, with bridges, ties and uneven directions. An `odd` one also has parallel links, the largest metric,
    an overloaded router, and links with no capacity."""
    draw = random.Random(seed)
    pairs = [(draw.randrange(i), i) for i in range(1, count)]
    pairs += draw.sample([pair for pair in itertools.combinations(range(count), 2) if pair not in pairs], count // 2)
    nodes = [{"id": f'site {i}: "$(x)"\''} for i in range(count)]
    links = []
    for a, b in pairs:
        metric = draw.choice([10, 10, 20, 30])
        for source, target in [(a, b), (b, a)]:
            links.append({"source": nodes[source]["id"], "target": nodes[target]["id"],
                          "metric": metric if draw.random() < 0.8 else draw.choice([5, 70, 1000]),
                          "capacity": draw.choice([1, 155.52, 1000, 10000, 400000])})
    if odd:
        links[-1]["metric"] = 16777214
        del links[0]["capacity"], links[1]["capacity"]
        # Of equal metric: otherwise FRRouting 8.4 may take the costlier of the two.
        links += [{**link, "capacity": 2500} for link in links[2:6]]
        nodes[pairs[count - 1][0]]["overload"] = 1
    return {"directed": True, "multigraph": True, "graph": {"capacity_unit": "Mbit/s"}, "nodes": nodes, "links": links}


def outline(network, rename):
    """Its routers and directed links, in no order."""
    links = [(rename(link["source"]), rename(link["target"]), link["metric"], link.get("capacity"))
             for link in network["links"]]
    if not network["directed"]:
        links += [(b, a, *rest) for a, b, *rest in links]
    return {rename(node["id"]): node.get("overload", 0) for node in network["nodes"]}, collections.Counter(links)


def interfaces(table):
    """From `show isis route`: for each other router, the interfaces towards its loopback."""
    found, prefix = collections.defaultdict(set), ""
    for line in table.splitlines():
        prefix = line.split()[0] if re.match(r" \d", line) else prefix
        loopback, hop = re.fullmatch(r"10\.0\.0\.(\d+)/32", prefix), re.search(r"eth\d+", line)
        if loopback and hop:
            found[f"r{int(loopback[1]) - 1}"].add(hop[0])
    return found


class Case:
    def __init__(self, test, seed, count, odd=False):
        self.test, self.odd = test, odd
        self.network = random_network(seed, count, odd)
        (test.folder / "network.json").write_text(json.dumps(self.network))
        test.rows("labels network.json --method ldp --protect link --plan plan.json")
        test.rows(f"export plan.json --to frr --out lab{seed}")
        self.plan = json.loads((test.folder / "plan.json").read_text())
        self.aliases = {row["router"]: row["alias"] for row in test.table(f"lab{seed}/routers.csv")}
        self.lab = frr_lab.Lab(test.folder / f"lab{seed}")

    def check_database(self):
        capture = self.lab.ask("r0", "show isis hostname", "show isis database detail")
        (self.test.folder / "isis.txt").write_text(capture)
        self.test.rows("network isis.txt --write read.json")
        self.test.assertEqual(outline(json.loads((self.test.folder / "read.json").read_text()), str),
                              outline(self.network, self.aliases.get))

    def interface(self, router, port):
        ends = {router, self.aliases[port["to"]]}
        listings = 2 if self.plan["network"]["directed"] else 1
        links = [self.lab.links[port["link"] // listings]] if "link" in port else self.lab.links
        return next(dict(link)[router] for link in links if set(dict(link)) == ends)

    def branches(self):
        """Each ingress branch, and that of each node SID, with the routers that it leads from and to."""
        for flow in self.plan["flows"]:
            yield self.aliases[flow["source"]], self.aliases[flow["receivers"][0]], flow["branches"][0]
        for name, tables in self.plan["routers"].items():
            for entry in tables.get("labels", []):
                if entry["label"] - 16 < len(self.aliases):
                    yield self.aliases[name], f"r{entry['label'] - 16}", entry["branches"][0]

    def check_hops(self, repairs=True):
        working = {router: interfaces(self.lab.ask(router, "show isis route")) for router in self.aliases.values()}
        spare = {router: interfaces(self.lab.ask(router, "show isis route backup")) for router in working}
        kinds = {}
        for router, target, branch in self.branches():
            where = f"{self.lab.folder.name}, from {router} to {target}"
            ways = {self.interface(router, way) for way in [branch, *branch.get("equal", [])]}
            self.test.assertEqual(ways, working[router][target], where)
            backups = {self.interface(router, way) for way in branch.get("backup", [])}
            # FRRouting lists every first hop that ties, and coppice takes one.
            if repairs and not self.odd:
                self.test.assertEqual(bool(backups), bool(spare[router][target]), where)
                self.test.assertLessEqual(backups, spare[router][target], where)
            kinds[router, target] = "split" if len(ways) > 1 else "repaired" if backups else "bare"
        self.test.assertEqual(set(kinds), {(router, target) for router in working for target in working[router]
                                           if working[router][target]})
        return collections.Counter(kinds.values())


class Routers(program.InScratchFolder):
    def once_settled(self, check):
        while time.monotonic() < self.deadline:
            try:
                return check()
            except AssertionError:
                pass
            except subprocess.CalledProcessError as error:
                if error.cmd[0] == "vtysh":  # coppice may refuse a database that is not yet whole.
                    raise
            time.sleep(2)
        return check()

    def compare(self, cases):
        with contextlib.ExitStack() as cleanup:
            for case in cases:
                case.lab.wire(cleanup.callback)
            time.sleep(1.5)
            routers = [(case.lab, router) for case in cases for router in case.aliases.values()]
            with concurrent.futures.ThreadPoolExecutor(4) as pool:
                list(pool.map(lambda each: each[0].start(each[1]), routers))
            self.deadline = time.monotonic() + PATIENCE
            for case in cases:
                self.once_settled(lambda: case.check_hops(repairs=False))
                self.once_settled(case.check_database)
            for lab, router in routers:
                lab.protect(router)
            return sum((self.once_settled(case.check_hops) for case in cases), collections.Counter())

    def test_they_agree_on_the_network_and_on_every_pair(self):
        self.folder.chmod(0o755)
        cases = [Case(self, 1, 8), Case(self, 2, 8), Case(self, 3, 7), Case(self, 4, 7, odd=True)]
        try:
            kinds = self.compare(cases)
        except subprocess.CalledProcessError as error:  # A disagreement gets no second try.
            print(f"Starting again, since a daemon stopped: {error}")
            kinds = self.compare(cases)
        print(dict(kinds))
        self.assertEqual(set(kinds), {"split", "repaired", "bare"})


unittest.main()
