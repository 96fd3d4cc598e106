#!/usr/bin/python3 -B
"""Graphs and tables in place of files: the same rows and warnings, and the same nodes back."""
import decimal
import json
import unittest
import warnings

import numpy

import program
from built_module import coppice, networkx as nx, pandas as pd

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
GROUPS = [{"group": "tv", "source": "a", "receiver": "c", "rate": 4}, {"group": "tv", "source": "a", "receiver": "d"},
          {"group": "#2, \"late\"", "source": "d", "receiver": "a", "rate": 0.125}]


def square(kind=nx.Graph):
    graph = kind(name="square")
    for a, b, weight in [("a", "b", 2), ("b", "c", 1), ("c", "d", 1), ("d", "a", 5)]:
        graph.add_edge(a, b, weight=weight, capacity=10)
        if graph.is_directed():
            graph.add_edge(b, a, weight=weight + 1, capacity=10)
    if graph.is_multigraph():
        graph.add_edge("a", "b", weight=1, capacity=20)
    return graph


def with_warnings(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return function(*arguments, **keywords), [str(each.message) for each in caught]


class Quiet(program.InScratchFolder):
    def setUp(self):
        super().setUp()
        warnings.simplefilter("ignore", coppice.InputWarning)

    def save(self, graph):
        (self.folder / "graph.json").write_text(json.dumps(nx.node_link_data(graph)))
        return self.folder / "graph.json"


class Graphs(Quiet):
    def test_each_kind_gives_the_rows_and_warnings_of_its_file(self):
        for kind in KINDS:
            graph = square(kind)
            graph.add_edge("c", "c")
            graph.add_edge("c", "e", colour=3)
            graph.nodes["e"].update(role="edge", label="Far")
            path = self.save(graph)
            ours, said = with_warnings(coppice.multicast, graph, groups=GROUPS, scheme="p2mp", by="link")
            _, theirs = with_warnings(coppice.multicast, path, groups=GROUPS, scheme="p2mp", by="link")
            pd.DataFrame(GROUPS).to_csv(self.folder / "groups.csv", index=False)
            self.assertEqual(ours.rows, self.rows("multicast graph.json --groups groups.csv --scheme p2mp --by link"))
            self.assertEqual([text.split(": ", 1)[1] for text in said], [text.split(": ", 1)[1] for text in theirs])
            self.assertIn("<network> edge c - e: this link has no metric, so it counts as 1", said)

    def test_each_kind_comes_back(self):
        for kind in KINDS:
            graph = square(kind)
            back = coppice.network(graph).to_networkx()
            self.assertIs(type(back), kind)
            self.assertEqual(back.name, "square")
            self.assertCountEqual(back.edges(data="metric"), graph.edges(data="weight"))
        even = nx.DiGraph(nx.path_graph(3))
        self.assertCountEqual(coppice.network(even).to_networkx().edges, even.edges)

    def test_a_network_that_was_no_graph_becomes_one(self):
        network = coppice.network("nsfnet", edge_routers=20)
        graph = network.to_networkx()
        self.assertEqual((len(graph), graph.nodes["Houston.pe1"]["role"]), (62, "edge"))
        self.assertEqual(*[coppice.multicast(each, random_groups=9, scheme="iar").rows for each in (graph, network)])

    def test_any_hashable_is_a_node(self):
        thing = object()
        nodes = [1, "1", (0, 1), frozenset("x"), 2.5, "", " ", "a,b\n\"c\"", thing, "x" * 5000, b"raw", "a>b",
                 "NA", "É"]
        graph = nx.cycle_graph(nodes)
        network = coppice.network(graph)
        self.assertEqual(list(network.to_networkx()), nodes)
        for at, node in enumerate(nodes[1:], start=1):
            groups = [{"group": 1, "source": 1, "receiver": node, "rate": 1}]
            for table in [groups, pd.DataFrame(groups, dtype=object)]:
                row = coppice.multicast(network, groups=table, scheme="p2mp").rows[0]
                self.assertEqual(row["link_copies"], min(at, len(nodes) - at), repr(node)[:20])
        plan = coppice.labels(graph, lsps=[{"lsp": "l", "path": [1, "1", (0, 1)]}], method="merge", fail=(1, "1"))
        self.assertEqual(plan.rows[0]["cut_off"], 1)

    def test_a_node_is_not_mistaken_for_another_with_that_label(self):
        graph = nx.path_graph(3)
        graph.nodes[2]["label"] = "1"
        groups = [{"group": "g", "source": 0, "receiver": 1}]
        self.assertEqual(coppice.multicast(graph, groups=groups, scheme="p2mp").rows[0]["link_copies"], 1)
        self.assertEqual(coppice.network(graph).to_networkx().nodes[2]["label"], "1")

    def test_attributes_may_be_of_any_type(self):
        graph = nx.Graph(demands={0: {1: 3}})
        graph.add_node(0, pos=numpy.array([4.89, 52.37]), overload=numpy.True_, id="other", notes={"a": object()})
        graph.add_node(1, pos=(13.41, 52.52), max_entries=numpy.int64(7), population=float("nan"))
        graph.add_edge(0, 1, metric=decimal.Decimal("0.5"), capacity="10 Gbps", delay=None, source="survey")
        back = coppice.network(graph).to_networkx()
        self.assertEqual((back.nodes[0]["overload"], back.nodes[1]["max_entries"]), (1, 7))
        self.assertEqual((back[0][1]["metric"], back[0][1]["capacity"]), (0.5, 10000))
        self.assertAlmostEqual(back[0][1]["length_km"], 577, delta=2)
        self.assertEqual(back.graph["demands"], [{"source": 0, "target": 1, "rate": 3}])

    def test_a_bad_graph_names_its_edge(self):
        for weight in [-1, float("inf"), "heavy", [1], 10 ** 400]:
            with self.assertRaisesRegex(coppice.InputError, "^<network> edge b - c: "):
                coppice.network(nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": weight})]))
        for graph in [nx.Graph(), nx.Graph([("a", "\ud800")]), nx.Graph([(1, 2)], demands=7)]:
            with self.assertRaises(coppice.InputError):
                coppice.network(graph)


class Tables(Quiet):
    def flows(self, groups):
        return coppice.multicast(square(), groups=groups, scheme="p2mp", by="flow").rows

    def test_every_form_gives_the_rows_of_the_file(self):
        frame = pd.DataFrame(GROUPS)
        frame.to_csv(self.folder / "groups.csv", index=False)
        self.save(square())
        rows = self.rows("multicast graph.json --groups groups.csv --scheme p2mp --by flow")
        self.assertEqual([(row["flow"], row["rate"]) for row in rows], [("tv", 4), ('#2, "late"', 0.125)])
        listed = [{"group": "tv", "source": "a", "receivers": ["c", "d"], "rate": 4},
                  {"group": GROUPS[2]["group"], "source": "d", "receivers": {"a"}, "rate": 0.125}]
        for table in [GROUPS, iter(GROUPS), frame, frame.set_index("group"), frame.convert_dtypes(), listed,
                      frame.astype({"source": "category"}), frame.rename(columns={"receiver": "Dst Router"}),
                      frame.set_axis([7, 5, 3]), frame.to_dict("list"), frame.itertuples(index=False),
                      pd.DataFrame(listed)]:
            self.assertEqual(self.flows(table), rows)

    def test_demands_may_be_tuples_or_a_matrix(self):
        def loads(demands):
            return coppice.labels(square(), demands=demands, method="merge", by="link").rows

        triples = [("a", "c", 3), ("b", "a", 2)]
        frame = pd.DataFrame(triples, columns=["source", "target", "rate"])
        matrix = [[0, 0, 3, 0], [2, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]]
        self.assertEqual(sum(row["load"] for row in loads(frame)), 8)
        for table in [triples, pd.DataFrame(triples), frame.pivot(index="source", columns="target", values="rate"),
                      pd.DataFrame(matrix, index=list("abcd"), columns=list("abcd")), numpy.array(matrix)]:
            self.assertEqual(loads(table), loads(frame))

    def test_a_network_may_be_a_table(self):
        self.assertEqual(*[coppice.labels(each, method="merge").rows
                           for each in (square(), nx.to_pandas_edgelist(square()))])

    def test_a_message_names_the_row(self):
        lone = {"group": "two\nlines", "source": "a", "receiver": ["b", "c"]}
        with self.assertRaisesRegex(coppice.InputError, "^<groups> row 4: no router named 'cc'; did you mean 'c'"):
            self.flows([lone, *GROUPS, {"group": "x", "source": "a", "receiver": "cc"}])
        _, said = with_warnings(self.flows, [*GROUPS, lone])
        self.assertIn("<groups> row 3: this group has no rate, so it counts as 1", said)

    def test_what_is_no_table_is_refused(self):
        for table in [[], pd.DataFrame(), pd.DataFrame(GROUPS)[:0], GROUPS[0], [1, 2], [GROUPS[0], ("a", "b")],
                      [{"group": "g", "source": "a"}], [{**GROUPS[0], "rate": -1}], [{**GROUPS[0], "receiver": []}],
                      [{**GROUPS[0], "receiver": {"a": 1}}], [{**GROUPS[0], "group": "\ud800"}], square(),
                      {"group": [1, 2], "source": ["a"]}, pd.Series(["a", "b"]), numpy.zeros((2, 2, 2))]:
            with self.subTest(repr(table)), self.assertRaises(coppice.InputError):
                self.flows(table)


if __name__ == "__main__":
    unittest.main()
