"""Objects in place of files."""
import os
import re
from collections.abc import Callable

from . import _core
from ._errors import InputError
from ._flags import Flag, path_of, refusal
from ._graphs import Nodes, graph_text, is_graph
from ._results import Network, Plan
from ._tables import is_table, table_text


class Inputs:
    """Those of one call. The network comes first, so that the others can name its nodes."""

    def __init__(self, call: _core.Call) -> None:
        self.call = call
        self.nodes = Nodes()
        self.places: dict[str, Callable[[int], str]] = {}

    def hand_over(self, flag: Flag, value: object) -> bytes:
        """Returns the name by which the command asks for the input."""
        if isinstance(value, (str, bytes, os.PathLike)):
            return path_of(flag.keyword, value)
        name = f"<{flag.keyword}>"
        nodes = self.nodes
        if isinstance(value, Network):
            nodes = value._nodes
            self.call.add_network(name, value._network)
        elif isinstance(value, Plan):
            nodes = value._nodes
            self.call.add_plan(name, value._plan)
        elif flag.positional and flag.keyword != "network":
            raise refusal(flag.keyword, "a path or an object that coppice knows", value)
        elif is_graph(value):
            nodes = Nodes(value)
            text, lines = graph_text(value, nodes)
            self.add_text(name, text, lambda line: lines[line - 1] if 0 < line <= len(lines) else "")
        elif is_table(value):
            self.add_text(name, *table_text(name, value, nodes))
        else:
            raise refusal(flag.keyword, "a path, a graph, a DataFrame or a list of dicts", value)
        if flag.positional:
            self.nodes = nodes
        return name.encode()

    def add_text(self, name: str, text: str, place: Callable[[int], str]) -> None:
        try:
            self.call.add_file(name, text.encode())
        except UnicodeError:
            raise InputError(f"{name}: it holds a text that is not valid Unicode") from None
        self.places[name] = place

    def locate(self, message: str) -> str:
        """With the row, node or edge in place of a line of text that the user never saw."""
        def place(found: "re.Match[str]") -> str:
            if found[1] not in self.places:
                return found[0]
            return f"{found[1]} {self.places[found[1]](int(found[2]))}".rstrip()

        return re.sub(r"^(<\w+>):(\d+)(?=:)", place, message)
