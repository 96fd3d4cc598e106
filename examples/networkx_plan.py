#!/usr/bin/python3
"""Builds a multicast plan from NetworkX's Steiner trees, and has `coppice verify` measure it."""
import json
import subprocess
from typing import Any

import networkx as nx
from networkx.algorithms.approximation import steiner_tree

Record = dict[str, Any]

GROUPS = {"news": ("Paris", ["Athens", "Oslo", "Warsaw"]), "sport": ("Madrid", ["Dublin", "Milan", "Prague"])}


def branches(tree: Any, router: str, receivers: list[str], label: int) -> list[Record]:
    onward: list[Record] = [{"to": child, "push": [label]} for child in tree.successors(router)]
    return onward + ([{"to": None, "push": []}] if router in receivers else [])


def main() -> None:
    subprocess.run(["coppice", "network", "cost266", "--write", "cost266.json"], check=True, capture_output=True)
    with open("cost266.json") as file:
        network = json.load(file)
    graph = nx.Graph((link["source"], link["target"]) for link in network["links"])

    routers: dict[str, Record] = {name: {"labels": []} for name in graph}
    flows: list[Record] = []
    for label, (name, (source, receivers)) in enumerate(GROUPS.items(), start=16):
        tree = nx.bfs_tree(steiner_tree(graph, [source, *receivers]), source)
        for router in set(tree) - {source}:
            routers[router]["labels"].append({"label": label, "branches": branches(tree, router, receivers, label)})
        flows.append({"name": name, "source": source, "receivers": receivers,
                      "branches": branches(tree, source, receivers, label)})

    with open("networkx-plan.json", "w") as file:
        json.dump({"format": "coppice-plan", "version": 1, "kind": "multicast", "parameters": {"scheme": "networkx"},
                   "network": network, "routers": routers, "flows": flows}, file)
    subprocess.run(["coppice", "verify", "networkx-plan.json"], check=True)


if __name__ == "__main__":
    main()
