"""What the functions give back."""
import functools
import html
import importlib
import json
import os
from typing import Any, Union

from . import _core, _tasks
from ._flags import COMMANDS, path_of
from ._graphs import Nodes, to_graph

Path = Union[str, bytes, "os.PathLike[Any]"]

MOST_ROWS_SHOWN = 60


def as_text(text: str) -> str:
    """A notebook would also take what lies between dollar signs for mathematics."""
    return html.escape(text).replace("$", "<span>$</span>")


def html_table(table: dict[str, Any]) -> str:
    def row(tag: str, cells: list[str]) -> str:
        sides = ["right" if column["numeric"] else "left" for column in table["columns"]]
        return "<tr>" + "".join(f'<{tag} style="text-align: {side}">{as_text(cell)}</{tag}>'
                                for cell, side in zip(cells, sides)) + "</tr>"

    parts = [f"<p><b>{as_text(table['title'])}</b></p>"] if table["title"] else []
    if table["columns"] and table["rows"]:
        headings = [column["heading"].replace("-\n", "").replace("\n", " ") for column in table["columns"]]
        body = "".join(row("td", cells) for cells in table["rows"])
        parts.append(f"<table><thead>{row('th', headings)}</thead><tbody>{body}</tbody></table>")
        if len(table["rows"]) < table["row_count"]:
            parts.append(f"<p>The first {len(table['rows'])} of {table['row_count']:,} rows; to_pandas() has all.</p>")
    return "".join(parts)


class Result:
    """The figures of one command. It prints as the command's table, and shows as one in a notebook."""

    __module__ = "coppice"

    def __init__(self, call: _core.Call, nodes: Nodes) -> None:
        self._call = call
        self._nodes = nodes

    @functools.cached_property
    def _json(self) -> Any:
        return json.loads(self._call.json())

    @property
    def rows(self) -> list[dict[str, Any]]:
        """As "results" in --format json."""
        return list(self._json["results"])

    @property
    def network(self) -> dict[str, Any]:
        """As "network" in --format json: its name and its counts."""
        return dict(self._json["network"])

    @property
    def conclusion(self) -> list[str]:
        """The sentences below the table."""
        return list(json.loads(self._call.shown(0))["conclusion"])

    @property
    def failures(self) -> list[str]:
        """What would make the command exit with 1: a plan failed its check, or none meets the limits."""
        return list(json.loads(self._call.shown(0))["failures"])

    @property
    def plans(self) -> dict[str, "Plan"]:
        """Each row's plan, by the name that the table gives it: "bier", "iar:ar=50" or "2stc thesis"."""
        return {name: Plan(plan, self._nodes) for name, plan in self._call.plans()}

    def to_pandas(self) -> Any:
        """The rows, as a DataFrame. A record within one, such as its parameters, stays a dict."""
        return importlib.import_module("pandas").DataFrame(self.rows)

    def report(self, path: Path) -> None:
        """Writes the page of --report."""
        _tasks.finish(self._call.report(path_of("report", path)))

    def __repr__(self) -> str:
        return (self._call.text() + "".join(f"failed: {ascii(text)[1:-1]}\n" for text in self.failures)).rstrip()

    def _repr_html_(self) -> str:
        shown = json.loads(self._call.shown(MOST_ROWS_SHOWN))
        parts = [html_table(table) for table in shown["tables"]]
        parts += [f"<p>{as_text(text)}</p>" for text in shown["conclusion"]]
        parts += [f"<p>Assumed: {as_text(' '.join(shown['assumptions']))}</p>"] if shown["assumptions"] else []
        parts += [f"<p><b>Failed:</b> {as_text(text)}</p>" for text in shown["failures"]]
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


class Network(Result):
    """A network that has been read once, to be given to any function."""

    __module__ = "coppice"

    def __init__(self, call: _core.Call, nodes: Nodes) -> None:
        super().__init__(call, nodes)
        network = call.network()
        assert network is not None
        self._network = network

    def to_networkx(self) -> Any:
        """With the attributes that `write` gives a file. A network that came from a graph has that graph's nodes."""
        return to_graph(json.loads(self._network.node_link()), self._nodes)


class Plan:
    """The tables and headers of one scheme or method: from a result's `plans`, or from `load_plan`."""

    __module__ = "coppice"

    def __init__(self, plan: _core.Plan, nodes: Nodes) -> None:
        self._plan = plan
        self._nodes = nodes

    @property
    def kind(self) -> str:
        """multicast, labels, lighttree or groom."""
        return self._plan.kind()

    def save(self, path: Path) -> None:
        """Writes a plan file."""
        _tasks.finish(self._plan.save(path_of("save", path)))

    def verify(self, **keywords: Any) -> Result:
        """As `coppice.verify`."""
        return self._run("verify", **keywords)

    def trace(self, flow: object, **keywords: Any) -> Result:
        """As `coppice.trace`."""
        return self._run("trace", flow=flow, **keywords)

    def export(self, to: str, out: Path, **keywords: Any) -> Result:
        """As `coppice.export`."""
        return self._run("export", to=to, out=out, **keywords)

    def _run(self, command: str, /, **keywords: Any) -> Result:
        from ._commands import function_for  # Which needs this module first.
        return function_for(COMMANDS[command])(self, **keywords)

    def __repr__(self) -> str:
        return f"<coppice.Plan of {self.kind}>"


def load_plan(path: Path) -> Plan:
    """Reads a plan file of any kind, whoever wrote it."""
    plan = _core.Plan()
    _tasks.finish(plan.load(path_of("load_plan", path)))
    return Plan(plan, Nodes())
