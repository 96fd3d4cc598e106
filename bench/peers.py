"""Runs coppice and its peers in turn, and prints each figure beside its target. scripts/bench starts it."""
import gc
import importlib
import json
import os
import pathlib
import random
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import dataclass
from typing import Any, Callable

import igraph

BUILD = pathlib.Path(sys.argv[1])
DATA = pathlib.Path(os.environ.get("COPPICE_TEST_DATA", "../shared"))
ZOO = f"{DATA}/data/topology-zoo"
KDL = f"{ZOO}/Kdl.graphml"
DEFO = f"{DATA}/data/repetita/defo"
SCRATCH = tempfile.TemporaryDirectory()
NSFNET = "multicast nsfnet --edge-routers 107 --random-groups"


@dataclass
class Run:
    cpu: float
    wall: float
    megabytes: float
    output: str

    def row(self) -> Any:
        return json.loads(self.output)["results"][0]


def run_once(command: list[str]) -> Run:
    """GNU time measures the memory: a child of this process would be charged with this one's too."""
    memory = pathlib.Path(SCRATCH.name) / "memory"
    start = time.perf_counter()
    with subprocess.Popen(["/usr/bin/time", "-f%M", "-o", str(memory), *command], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return Run(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, int(memory.read_text()) / 1024, output)


def run(command: list[str], times: int = 3) -> Run:
    """The run of median CPU time."""
    return sorted((run_once(command) for _ in range(times)), key=lambda each: each.cpu)[times // 2]


def coppice(arguments: str, threads: int = 1, times: int = 3) -> Run:
    return run([str(BUILD / "coppice"), *arguments.split(), "--threads", str(threads), "--format", "json"], times)


def show(what: str, value: float, unit: str, sense: str = "", target: float = 0) -> None:
    met = value >= target if sense == "at least" else value <= target
    verdict = f"{sense} {target:g}: {'met' if met else 'SHORT'}" if sense else ""
    print(f"{what:<54}{value:>9.2f} {unit:<6}{verdict}", flush=True)


def ns2_rate(groups: int, seconds: int) -> float:
    measured = run(["ns", "bench/amazon.tcl", str(groups), str(seconds)])
    rate = int(measured.output) / measured.cpu
    show(f"ns-2, {groups} group{'s' * (groups > 1)}: packet-hops a second", rate / 1e6, "M")
    return rate


def multicast() -> None:
    peer = ns2_rate(1, 2000)
    for scheme, ratio, megabytes in [("p2mp", 10, 100), ("bier", 12, 300), ("bst-dmpss", 6, 300), ("rbs", 5, 300)]:
        one, two = (coppice(f"{NSFNET} 1000000 --scheme {scheme}", threads) for threads in [1, 2])
        show(f"{scheme}: link copies a second, over ns-2's", one.row()["link_copies"] / one.cpu / peer, "x",
             "at least", ratio)
        show(f"{scheme}: two threads over one", one.wall / two.wall, "x", "at least", 1.7)
        show(f"{scheme}: peak memory", max(one.megabytes, two.megabytes), "MB", "at most", megabytes)


def signal() -> None:
    peer = ns2_rate(100, 20)
    groups = pathlib.Path(SCRATCH.name) / "groups.csv"
    groups.write_text("group,source,receiver\n" + "".join(f"g{g},8,{r}\n" for g in range(100) for r in [0, 5, 9]))
    command = f"signal amazon --groups {groups} --rp 6 --trigger traffic --interval-ms 2 --packets"
    short, long = coppice(command + " 10000"), coppice(command + " 100000", times=1)
    show("signal: packet-hops a second, over ns-2's", short.row()["packet_hops"] / short.cpu / peer, "x",
         "at least", 10)
    show("signal: memory at ten times the simulated time", long.megabytes / short.megabytes, "x", "at most", 1.1)


def unit() -> float:
    """The CPU time that igraph takes to list Kdl's paths."""
    warnings.simplefilter("ignore")  # Of the Zoo's attribute named id.
    graph = igraph.Graph.Read_GraphML(KDL)

    def list_paths() -> float:
        """Each source's paths are dropped at once, and the collector is off, so that only igraph is timed."""
        gc.disable()
        start = time.process_time()
        count = sum(len(graph.get_shortest_paths(source)) - 1 for source in range(graph.vcount()))
        assert count == 567_762
        return time.process_time() - start

    seconds = statistics.median(list_paths() for _ in range(3))
    show("a unit: igraph listing Kdl's 567,762 paths", seconds, "s")
    return seconds


def labels() -> None:
    peer = unit()
    for method, units in [("merge", 1), ("mptf", 6), ("ldp", 2)]:
        ours = coppice(f"labels {KDL} --full-mesh --method {method}")
        show(f"{method}: Kdl's mesh, routed, planned and forwarded", ours.cpu / peer, "units", "at most", units)
        show(f"{method}: peak memory", ours.megabytes, "MB", "at most", 1000)


def large() -> None:
    def s2s(name: str) -> str:
        return f"groom {DEFO}/{name}_real_hard.graph --demands {DEFO}/{name}_real_hard.demands --method s2s"

    peer = unit()
    for what, command, units in [
        ("mpss: Kdl", f"multicast {KDL} --scheme mpss", 5),
        ("p2mp: Cogentco, each failure",
         f"multicast {ZOO}/Cogentco.graphml --scheme p2mp --random-groups 300 --each-failure", 2),
        ("s2s: rf1221", s2s("rf1221"), 4),
    ]:
        show(what, coppice(command).cpu / peer, "units", "at most", units)
    show("s2s: rf1239", coppice(s2s("rf1239"), times=1).cpu, "s", "at most", 60)
    few, many = (coppice(f"lighttree cost266 --node 2stcg --random-groups {groups}") for groups in [3000, 30000])
    show("2stcg: time for ten times the groups", many.cpu / few.cpu, "x", "at most", 15)


def solver() -> None:
    case = DATA / "cases/labels-sparse28"
    for space in ["platform", "interface"]:
        command = f"labels {case}/network.json --lsps {case}/lsps.csv --label-space {space} --method"
        model = f"{SCRATCH.name}/amt.lp"
        coppice(f"{command} amt --write-model {model}", times=1)
        peer, ours = run(["cbc", model, "solve"], times=1), coppice(command + " best")
        assert ours.row()["optimal"] and "Optimal solution found" in peer.output
        show(f"best: cbc's time to the optimum over ours, {space}", peer.cpu / ours.cpu, "x", "at least", 50)


def scale() -> None:
    world = f"multicast {DATA}/data/topohub/backbone/world.json --edge-routers 8000 --sizes zipf --random-groups"
    for scheme in ["p2mp", "bier", "rbs --max-header 4096"]:
        few, many = (coppice(f"{world} {groups} --scheme {scheme}", times=1) for groups in [2000, 20000])
        name = scheme.split()[0]
        show(f"world, {name}: 20,000 groups", many.cpu, "s", "at most", 180)
        show(f"world, {name}: peak memory", many.megabytes, "MB", "at most", 4000)
        show(f"world, {name}: time for ten times the groups", many.cpu / few.cpu, "x", "at most", 12)
    show("iar: 100,000 groups on NSFNET", coppice(f"{NSFNET} 100000 --scheme iar", times=1).cpu, "s", "at most", 60)


def searches() -> None:
    def case(name: str) -> str:
        return f"{DATA}/cases/{name}/network.json"

    groom = f"groom {case('grooming-six')} --demands {DATA}/cases/grooming-six/demands.csv --ports 5 --wavelengths 2"
    for what, command, seconds in [
        ("auto: nsfnet107, 200 entries, labels only",
         f"multicast {case('nsfnet107')} --groups {DATA}/cases/nsfnet107/groups-uniform.csv --scheme auto "
         "--max-entries 200 --allow mpls", 10),
        ("auto: nsfnet107, 200 entries, own trees",
         f"multicast {case('nsfnet107')} --groups {DATA}/cases/nsfnet107/groups-uniform.csv --scheme auto "
         "--max-entries 200 --allow p2mp --allow steiner --allow ingress-replication", 10),
        ("auto: iptv-germany50, least utilisation",
         f"multicast {case('iptv-germany50')} --groups {DATA}/cases/iptv-germany50/groups.csv --scheme auto "
         f"--background {DATA}/cases/iptv-germany50/background.csv --objective utilisation", 10),
        ("groom best: grooming-six, 2 wavelengths", groom + " --architecture g+ --method best", 5),
        ("labels best: germany2500",
         f"labels {case('labels-germany2500')} --lsps {DATA}/cases/labels-germany2500/lsps.csv --method best", 5),
    ]:
        show(what, coppice(command, times=1).cpu, "s", "at most", seconds)


def balance() -> None:
    for name, seconds in [("rf1755_real", 2), ("rf1239_real", 60)]:
        stem = f"{DEFO}/{name}_hard"
        for method in ["merge", "sr"]:
            ours = coppice(f"labels {stem}.graph --demands {stem}.demands --routing balance --method {method}", times=1)
            what = f"balance, {name.split('_')[0]}, {method}"
            show(what, ours.cpu, "s", "at most", seconds)
            show(f"{what}: utilisation over its bound", ours.row()["max_utilisation"] / ours.row()["utilisation_bound"],
                 "x", "at most", 1.02)


def protection() -> None:
    for name, seconds in [("Cogentco", 2), ("Kdl", 60)]:
        ours = coppice(f"labels {ZOO}/{name}.graphml --method ldp --protect link", times=1)
        show(f"protection, {name}", ours.cpu, "s", "at most", seconds)
        show(f"protection, {name}: peak memory", ours.megabytes, "MB", "at most", 2000)


def python() -> None:
    """Each side is timed by the clock on the wall, as the module works on a thread of its own."""
    sys.path.insert(0, str(BUILD / "python"))
    module, pandas = importlib.import_module("coppice"), importlib.import_module("pandas")
    network = module.network("nsfnet", edge_routers=107)
    edges = [name for name, role in network.to_networkx().nodes(data="role") if role == "edge"]
    draw = random.Random(1)
    groups = [(f"g{number}", draw.sample(edges, 6), draw.randint(1, 8)) for number in range(100_000)]
    frame = pandas.DataFrame([(name, members[0], receiver, rate) for name, members, rate in groups
                              for receiver in members[1:]], columns=["group", "source", "receiver", "rate"])
    path = pathlib.Path(SCRATCH.name) / "groups.csv"
    frame.to_csv(path, index=False)
    times = []
    for _ in range(3):
        theirs = coppice(f"multicast nsfnet --edge-routers 107 --groups {path} --scheme p2mp", times=1)
        start = time.perf_counter()
        rows = module.multicast(network, groups=frame, scheme="p2mp", threads=1, progress=False).rows
        times.append((time.perf_counter() - start, theirs.wall))
        if rows != [theirs.row()]:
            sys.exit("The module's rows differ from the command line's.")
    ours, command = (statistics.median(each) for each in zip(*times))
    show("Python: 100,000 groups in a DataFrame", ours, "s")
    show("Python: that, over the command line on the same CSV", ours / command, "x", "at most", 1.5)


def loops() -> None:
    subprocess.run([BUILD / "bench/coppice_loops"], check=True, stderr=subprocess.DEVNULL)


SECTIONS: dict[str, Callable[[], None]] = {
    section.__name__: section
    for section in [multicast, signal, labels, large, solver, scale, searches, balance, protection, python, loops]}

for chosen in sys.argv[2:] or SECTIONS:
    if chosen not in SECTIONS:
        sys.exit(f"There is no section named {chosen}; the choices are {', '.join(SECTIONS)}.")
    if chosen not in ["multicast", "signal", "python", "loops"] and not (DATA / "cases").is_dir():
        print(f"{chosen} is left out: set COPPICE_TEST_DATA to the folder with cases/ and data/.")
    else:
        SECTIONS[chosen]()
