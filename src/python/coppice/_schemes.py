"""Multicast schemes that are written as Python functions, of a Topology, a list of Groups and the Tables to fill."""
import json
import operator
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple, Optional, Union

from . import _core
from ._errors import InputError
from ._flags import refusal
from ._graphs import Nodes, to_graph

FIRST_LABEL = 16
LARGEST_LABEL = 2 ** 31 - 1

Copies = list[list[tuple[Optional[int], list[int]]]]


class Group(NamedTuple):
    """One source and its receivers."""

    name: str
    source: Hashable
    receivers: list[Hashable]
    rate: float
    vpn: str


class Branch(NamedTuple):
    """Where a copy goes, and the labels that it gets, top first. With no neighbour it is delivered here."""

    to: Optional[Hashable] = None
    push: Union[int, Sequence[int]] = ()


class Topology:
    """The network that a scheme plans on. A router is the node of your graph, or else its name."""

    __module__ = "coppice"

    def __init__(self, question: _core.Question, nodes: Nodes) -> None:
        self._question = question
        self._nodes = nodes
        self._known = question.routers()
        self._routers: list[Hashable] = [*nodes.nodes, *(name for name, _, _ in self._known[len(nodes.nodes):])]
        self._positions: dict[Hashable, int] = {name: at for at, (name, _, _) in enumerate(self._known)}
        self._positions.update((router, at) for at, router in enumerate(self._routers))

    @property
    def routers(self) -> list[Hashable]:
        return list(self._routers)

    def is_edge(self, router: Hashable) -> bool:
        return self._known[self._position(router)][1]

    def forwards(self, router: Hashable) -> bool:
        """Whether paths may pass through it. If not, its entries may only deliver."""
        return self._known[self._position(router)][2]

    def neighbours(self, router: Hashable) -> list[Hashable]:
        return [self._routers[each] for each in self._question.neighbours(self._position(router))]

    def shortest_path(self, source: Hashable, target: Hashable) -> list[Hashable]:
        """With both ends, or empty if there is none. The paths from one source form a tree."""
        path = self._question.shortest_path(self._position(source), self._position(target))
        return [self._routers[each] for each in path]

    def to_networkx(self) -> Any:
        """With each link's `metric`, and without any that has failed."""
        return to_graph(json.loads(self._question.node_link()), self._nodes)

    def _position(self, router: Hashable) -> int:
        try:
            return self._positions[router]
        except (KeyError, TypeError):
            raise InputError(f"there is no router {router!r}") from None


class Tables:
    """What a scheme fills in. A list in place of a Branch is one copy, split evenly over the branches in it."""

    __module__ = "coppice"

    def __init__(self, network: Topology, groups: list[Group]) -> None:
        self._network = network
        self._sources = [network._position(group.source) for group in groups]
        self._positions = {group.name: at for at, group in enumerate(groups)}
        self._entries: list[list[Copies]] = [[] for _ in network._routers]
        self._sent: list[Copies] = [[] for _ in groups]
        self._neighbours: dict[int, set[int]] = {}

    def add_entry(self, router: Hashable, branches: Iterable[Union[Branch, list[Branch]]]) -> int:
        """Adds an entry, which pops the top label and takes every branch. Returns its label at that router."""
        at = self._network._position(router)
        self._entries[at].append(self._copies(at, branches))
        return FIRST_LABEL + len(self._entries[at]) - 1

    def send(self, group: Union[Group, int], branches: Iterable[Union[Branch, list[Branch]]]) -> None:
        """Sets what the source of a group, or of the group at a position, sends."""
        at = self._positions.get(group.name) if isinstance(group, Group) else group
        if at is None or not hasattr(at, "__index__") or not 0 <= at < len(self._sent):
            raise refusal("send", "one of the groups, or its position", group)
        self._sent[at] = self._copies(self._sources[at], branches)

    def _copies(self, router: int, branches: object) -> Copies:
        if isinstance(branches, (Branch, str)) or not isinstance(branches, Iterable):
            raise refusal("an entry", "a list of branches", branches)
        copies = [[self._way(router, way) for way in (each if isinstance(each, list) else [each])] for each in branches]
        if any(len(ways) != 1 and (not ways or any(to is None for to, _ in ways)) for ways in copies):
            raise InputError("a list of equal branches must hold some, and none that delivers")
        return copies

    def _way(self, router: int, branch: Any) -> tuple[Optional[int], list[int]]:
        try:
            to, push = branch if isinstance(branch, tuple) else ()
            labels = [operator.index(label) for label in (push if isinstance(push, Iterable) else [push])]
        except (TypeError, ValueError):
            raise refusal("a branch", "the form Branch(neighbour, labels)", branch) from None
        if not all(FIRST_LABEL <= label <= LARGEST_LABEL for label in labels):
            raise InputError(f"router {self._network._routers[router]!r} pushes a label that add_entry did not give")
        if to is None:
            return None, labels
        if router not in self._neighbours:
            self._neighbours[router] = set(self._network._question.neighbours(router))
        neighbour = self._network._position(to)
        if neighbour not in self._neighbours[router]:
            raise InputError(f"router {self._network._routers[router]!r} has no link to {to!r}")
        return neighbour, labels


Group.__module__ = Branch.__module__ = "coppice"


class OwnSchemes:
    """The functions among a call's schemes. They run on the caller's thread, whenever the job asks."""

    def __init__(self, call: _core.Call, nodes: Nodes) -> None:
        self.desk = call.desk()
        self.nodes = nodes
        self.functions: dict[str, Callable[..., object]] = {}

    def add(self, row: int, function: Callable[..., object], built_in: Sequence[str]) -> None:
        """Its row has the function's name, with a number if that is taken."""
        named = getattr(function, "func", function)  # functools.partial has no name of its own.
        stem = re.sub(r"[^\w-]", "", str(getattr(named, "__name__", type(named).__name__))) or "scheme"
        name, count = stem, 1
        while name in self.functions or name.lower().replace("_", "-") in built_in:
            count += 1
            name = f"{stem}-{count}"
        self.functions[name] = function
        self.desk.add_scheme(row, name)

    def serve(self, seconds: float) -> None:
        question = self.desk.next(seconds)
        if question is None:
            return
        network = Topology(question, self.nodes)
        routers = network._routers
        groups = [Group(name, routers[source], [routers[each] for each in receivers], rate, vpn)
                  for name, source, receivers, rate, vpn in question.groups()]
        tables = Tables(network, groups)
        list(self.functions.values())[question.scheme()](network, groups, tables)
        self.desk.answer(question, tables._entries, tables._sent)
