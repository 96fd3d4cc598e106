"""NetworkX graphs, both ways. A graph becomes node-link JSON in memory, so it is read by the rules of that file."""
import decimal
import importlib
import json
import numbers
import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

_LONGEST_ID = 200


def is_graph(value: object) -> bool:
    """Never imports NetworkX: whoever has a graph has done that."""
    networkx = sys.modules.get("networkx")
    return networkx is not None and isinstance(value, networkx.Graph)


def _plain(value: Any) -> Any:
    """An attribute as JSON holds it. NumPy's numbers and truth values become Python's."""
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, (numbers.Real, decimal.Decimal)):
        return float(value)
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        item = value.item()
        return item if isinstance(item, (bool, int, float)) else str(item)
    return [] if isinstance(value, Iterable) else str(value)  # No reader looks inside.


def _attributes(data: Mapping[Any, Any], taken: tuple[str, ...]) -> dict[str, Any]:
    plain = {str(key): _plain(value) for key, value in data.items() if str(key) not in taken}
    if plain.get("pos") == [] and not isinstance(data.get("pos"), Mapping):
        plain["pos"] = [_plain(each) for each in data.get("pos", ())]
    return plain


def _label(record: Mapping[str, Any]) -> str:
    """What the router will be called, if not by its id."""
    given = {key.lower(): str(value).strip() for key, value in record.items() if value is not None}
    return given.get("label", "") or given.get("name") or ""


class Nodes:
    """Which router each node of a graph is. Nodes keep their order, and an id is usually `str(node)`."""

    def __init__(self, graph: Any = None) -> None:
        self.nodes: list[Hashable] = [] if graph is None else list(graph)
        self.directed: bool = graph is not None and graph.is_directed()
        self.multigraph: bool = graph is not None and graph.is_multigraph()
        self.ids: dict[Hashable, str] = {}
        # The nodes that `str` would not find, such as 1 beside "1", or one whose text is another's label.
        self.renamed: dict[Hashable, str] = {}
        if graph is not None:
            self._choose_ids(graph)

    def _choose_ids(self, graph: Any) -> None:
        labels = {node: _label(_attributes(data, ())) for node, data in graph.nodes(data=True)}
        owners: dict[str, list[Hashable]] = {}
        for node, label in labels.items():
            owners.setdefault(label, []).append(node)
        taken = set()
        for node in sorted(self.nodes, key=lambda each: not isinstance(each, str)):
            text = str(node).strip()[:_LONGEST_ID] or "''"
            stem, count = text, 1
            while text in taken or owners.get(text, [node]) != [node]:
                count += 1
                text = f"{stem}~{count}"
            taken.add(text)
            self.ids[node] = text
            if text != str(node):
                self.renamed[node] = text

    def text(self, node: Any) -> str:
        """What names a node, or else a router, in a table or a flag."""
        try:
            return self.ids[node]
        except (KeyError, TypeError):
            return str(node)


def _graph_attributes(graph: Any, nodes: Nodes) -> dict[str, Any]:
    data = graph.graph
    plain: dict[str, Any] = {"name": "graph"}
    plain.update((key, str(data[key])) for key in ("name", "capacity_unit") if data.get(key))
    demands = data.get("demands")
    if isinstance(demands, Mapping) and all(isinstance(rates, Mapping) for rates in demands.values()):
        demands = [{"source": source, "target": target, "rate": rate}
                   for source, rates in demands.items() for target, rate in rates.items()]
    if isinstance(demands, list) and all(isinstance(each, Mapping) for each in demands):
        plain["demands"] = [{**_attributes(each, ()), **{end: nodes.text(each[end])
                                                         for end in ("source", "target") if end in each}}
                            for each in demands]
    elif demands is not None:
        plain["demands"] = [_plain(demands)]  # The reader says what is wrong with it.
    if isinstance(data.get("terminals"), Iterable):
        plain["terminals"] = [nodes.text(each) for each in data["terminals"]]
    return plain


def graph_text(graph: Any, nodes: Nodes) -> tuple[str, list[str]]:
    """The JSON, and for each of its lines what a message should call it."""
    head = json.dumps({"directed": nodes.directed, "graph": _graph_attributes(graph, nodes)})
    routers = [json.dumps({"id": nodes.ids[node], **_attributes(data, ("id",))})
               for node, data in graph.nodes(data=True)]
    edges = list(graph.edges(data=True))
    links = [json.dumps({"source": nodes.ids[a], "target": nodes.ids[b], **_attributes(data, ("source", "target"))})
             for a, b, data in edges]
    text = head[:-1] + ', "nodes": [\n' + ",\n".join(routers) + '], "links": [\n' + ",\n".join(links) + "]}"
    places = ["", *(f"node {nodes.ids[node]}" for node in nodes.nodes),
              *(f"edge {nodes.ids[a]} - {nodes.ids[b]}" for a, b, _ in edges)]
    return text, places


def to_graph(network: Mapping[str, Any], nodes: Nodes) -> Any:
    """From node-link JSON. Routers that came from a graph are its nodes again, in a graph of at least its kind."""
    networkx = importlib.import_module("networkx")
    directed = network["directed"] or nodes.directed
    if network["multigraph"] or nodes.multigraph:
        graph = networkx.MultiDiGraph() if directed else networkx.MultiGraph()
    else:
        graph = networkx.DiGraph() if directed else networkx.Graph()
    node_of = {}
    for position, record in enumerate(network["nodes"]):
        data = dict(record)
        name = data.pop("id")
        node = node_of[name] = nodes.nodes[position] if position < len(nodes.nodes) else name
        if name != nodes.text(node):
            data["label"] = name
        graph.add_nodes_from([(node, data)])
    for record in network["links"]:
        data = dict(record)
        ends = node_of[data.pop("source")], node_of[data.pop("target")]
        for a, b in [ends, ends[::-1]] if directed and not network["directed"] else [ends]:
            graph.add_edges_from([(a, b, dict(data))])
    graph.graph.update(network["graph"])
    if "demands" in graph.graph:
        graph.graph["demands"] = [{**each, "source": node_of[each["source"]], "target": node_of[each["target"]]}
                                  for each in graph.graph["demands"]]
    if "terminals" in graph.graph:
        graph.graph["terminals"] = [node_of[each] for each in graph.graph["terminals"]]
    return graph
