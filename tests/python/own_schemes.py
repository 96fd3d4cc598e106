#!/usr/bin/python3 -B
"""A scheme that is a Python function is measured like a built-in one, however it goes wrong."""
import functools
import random
import threading
import unittest
import warnings

import program
from built_module import coppice, networkx as nx

CASE = {"network": "abilene", "random_groups": 12}


def trees(network, groups, tables):
    """What p2mp does."""
    for group in groups:
        children = {}
        for receiver in group.receivers:
            path = network.shortest_path(group.source, receiver)
            for parent, child in zip(path, path[1:]):
                children.setdefault(parent, {})[child] = None

        def branches(router):
            onward = [coppice.Branch(child, [tables.add_entry(child, branches(child))])
                      for child in children.get(router, ())]
            return onward + [coppice.Branch()] * (router in group.receivers)

        tables.send(group, branches(group.source))


def figures(row):
    return {key: value for key, value in row.items() if key != "scheme"}


class OwnSchemes(program.InScratchFolder):
    def test_it_gets_the_figures_of_the_built_in_scheme_that_it_copies(self):
        for more in [{}, {"protect": "node"}, {"churn": 8, "each_failure": True}, {"max_entries": 3}]:
            first, ours, last = coppice.multicast(**CASE, scheme=["bier", trees, "p2mp"], **more).rows
            self.assertEqual([row["scheme"] for row in (first, ours, last)], ["bier", "trees", "p2mp"])
            self.assertEqual(figures(ours), figures(last))

    def test_its_plan_is_like_any_other(self):
        result = coppice.multicast(**CASE, scheme=trees)
        result.plans["trees"].save(self.folder / "plan.json")
        self.assertEqual(self.rows("verify plan.json")[0]["link_copies"], result.rows[0]["link_copies"])
        result.report(self.folder / "report.html")
        self.assertIn("trees", result.conclusion[0])

    def test_rows_are_named_apart(self):
        def auto(*arguments):
            trees(*arguments)

        result = coppice.multicast(**CASE, scheme=[trees, functools.partial(trees), auto, lambda *all: trees(*all)])
        self.assertEqual(list(result.plans), ["trees", "trees-2", "auto-2", "lambda"])

    def test_it_sees_the_graphs_own_nodes_on_the_callers_thread_and_may_split(self):
        def both_ways(network, groups, tables):
            self.assertIs(threading.current_thread(), threading.main_thread())
            self.assertCountEqual(network.to_networkx().edges, grid.edges)
            self.assertEqual(groups, [coppice.Group("g", (0, 0), [(1, 1)], 1, "")])
            self.assertTrue(network.forwards((0, 1)) and not network.is_edge((0, 1)))
            last = tables.add_entry((1, 1), [coppice.Branch()])
            tables.send(0, [[coppice.Branch(middle, tables.add_entry(middle, [((1, 1), [last])]))
                             for middle in network.neighbours((0, 0))]])

        grid = nx.grid_2d_graph(2, 2)
        result = coppice.multicast(grid, groups=[{"group": "g", "source": (0, 0), "receiver": (1, 1)}],
                                   scheme=both_ways, by="link")
        self.assertEqual(result.failures, [])
        self.assertEqual(sorted(row["load"] for row in result.rows), [0] * 4 + [0.5] * 4)

    def test_its_exceptions_reach_the_caller(self):
        for error in [ZeroDivisionError("mine"), KeyboardInterrupt(), coppice.InputError("mine")]:
            for fails_at in [1, 3]:
                calls = []

                def failing(*arguments):
                    calls.append(1)
                    if len(calls) == fails_at:
                        raise error
                    trees(*arguments)

                with self.assertRaises(type(error)) as caught:
                    coppice.multicast(**CASE, scheme=["p2mp", failing], each_failure=True)
                self.assertIs(caught.exception, error)

    def test_it_may_call_coppice_itself(self):
        def nested(network, groups, tables):
            self.assertEqual(coppice.multicast(network.to_networkx(), random_groups=2, scheme=trees).failures, [])
            trees(network, groups, tables)

        self.assertEqual(coppice.multicast(**CASE, scheme=nested, churn=2).failures, [])

    def test_a_wrong_call_is_refused_where_it_is_made(self):
        for misuse in [lambda tables: tables.add_entry("Atlantis", []), lambda tables: tables.add_entry([], []),
                       lambda tables: tables.add_entry("Seattle", [coppice.Branch("Atlanta")]),
                       lambda tables: tables.add_entry("Seattle", [coppice.Branch("Denver", [3])]),
                       lambda tables: tables.add_entry("Seattle", [coppice.Branch("Denver", [2 ** 40])]),
                       lambda tables: tables.add_entry("Seattle", [coppice.Branch("Denver", "x")]),
                       lambda tables: tables.add_entry("Seattle", coppice.Branch()),
                       lambda tables: tables.add_entry("Seattle", [[coppice.Branch("Denver"), coppice.Branch()]]),
                       lambda tables: tables.add_entry("Seattle", [[]]),
                       lambda tables: tables.add_entry("Seattle", [7]),
                       lambda tables: tables.send(12, []), lambda tables: tables.send(-1, []),
                       lambda tables: tables.send("g1", [])]:
            with self.assertRaises(coppice.InputError):
                coppice.multicast(**CASE, scheme=lambda network, groups, tables: misuse(tables))

    def test_tables_that_miss_loop_or_flood_are_failures(self):
        def noise(draw, network, groups, tables):
            def branches(router):
                return [coppice.Branch(draw.choice([None, *network.neighbours(router)]),
                                       draw.choices(range(16, 19), k=draw.randrange(3)))
                        for _ in range(draw.randrange(3))]

            for router in network.routers * 2:
                tables.add_entry(router, branches(router))
            for group in groups:
                tables.send(group, branches(group.source))

        warnings.simplefilter("ignore", coppice.InputWarning)
        for seed in range(25):
            more = [{"protect": "node"}, {"churn": 3, "fail": ("Seattle", "Denver")}][seed % 2]
            result = coppice.multicast(**CASE, scheme=functools.partial(noise, random.Random(seed)), **more)
            self.assertTrue(result.failures)


if __name__ == "__main__":
    unittest.main()
