#!/usr/bin/python3
"""NetworkX and igraph read the networks that coppice writes, and coppice reads theirs."""
import csv
import json
import os
import subprocess
import sys
import tempfile
import warnings

try:
    import igraph
    import networkx as nx
except ImportError as error:
    print(f"needs python3-igraph and python3-networkx: {error}")
    sys.exit(1 if "COPPICE_NO_SKIPS" in os.environ else 77)

NAMES = ["Belém", 'say "hi"', "R&D <lab>", "a,b", "東京", "[x] #1"]


def coppice(*arguments):
    command = [sys.argv[1], "network", *arguments, "--format", "json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["network"]


def links(graph):
    ends = tuple if graph.is_directed() else sorted
    return sorted((*ends([a, b]), float(data["metric"])) for a, b, data in graph.edges(data=True))


def read_csv(path, kind):
    graph = kind()
    with open(path, newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            graph.add_edge(row["source"], row["target"], metric=row["metric"])
    return graph


def read_json(path):
    with open(path, encoding="utf-8") as file:
        return nx.node_link_graph(json.load(file))


def check(kind):
    graph = kind()
    for i, name in enumerate(NAMES):
        graph.add_node(name, **{"odd key": 1e15})
        graph.add_edge(name, NAMES[i - 1], metric=i + 0.5)
        graph.add_edge(NAMES[i - 1], name, metric=1e-7)
    with open("in.json", "w") as file:
        json.dump(nx.node_link_data(graph), file)
    for ending in ["json", "graphml", "gml", "csv"]:
        coppice("in.json", "--write", f"out.{ending}")
    for copy in [read_json("out.json"), nx.read_graphml("out.graphml"), nx.read_gml("out.gml"),
                 read_csv("out.csv", kind)]:
        assert links(copy) == links(graph), links(copy)
    for copy in [igraph.Graph.Read_GraphML("out.graphml"), igraph.Graph.Read_GML("out.gml")]:
        assert (copy.vcount(), copy.is_directed()) == (len(NAMES), graph.is_directed())
        assert sorted(copy.es["metric"]) == sorted(link[2] for link in links(graph))

    nx.write_graphml(graph, "nx.graphml")
    nx.write_gml(nx.read_gml("out.gml"), "nx.gml")
    igraph.Graph.Read_GraphML("out.graphml").write_graphml("igraph.graphml")
    igraph.Graph.Ring(len(NAMES)).write_gml("igraph.gml")
    for path in ["nx.graphml", "nx.gml", "igraph.graphml", "igraph.gml"]:
        found = coppice(path)
        assert (found["nodes"], found["adjacent_pairs"]) == (len(NAMES), len(NAMES)), (path, found)


warnings.simplefilter("ignore")
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for graph_kind in [nx.Graph, nx.MultiGraph, nx.DiGraph]:
        check(graph_kind)
print("NetworkX and igraph agree with coppice.")
