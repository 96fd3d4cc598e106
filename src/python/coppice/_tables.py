"""DataFrames and lists of records. Each becomes CSV in memory, so it is read by the rules of that file."""
import functools
import itertools
import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ._errors import InputError
from ._graphs import Nodes

Column = tuple[str, list[Any]]

_MARKS = ',"\r\n#'
_NEEDS_QUOTES = re.compile(f"[{_MARKS}]")
_PATHS = {"path", "route", "ero"}
_RECEIVERS = {"receiver", "receivers", "member"}
_ENDS = _RECEIVERS | {"source", "src", "from", "origin", "sender", "ingress", "target", "dst", "dest", "destination",
                      "to", "sink", "egress", "router", "node", "peer", "u", "v"}


def is_table(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, bytearray))


def _text(value: Any) -> str:
    """What pandas takes for missing is an empty cell."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    text = str(value)
    return "" if text == "nan" and not isinstance(value, str) else text


def _node_text(nodes: Nodes, value: Any) -> str:
    return nodes.text(value) if isinstance(value, str) or _text(value) else ""


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _is_many(value: Any) -> bool:
    """A tuple may be one node, so it is not."""
    return isinstance(value, (list, set, range)) or getattr(value, "ndim", 0) == 1


def _in_order(values: Any) -> list[Any]:
    return sorted(values, key=str) if isinstance(values, set) else list(values)


def _cells(heading: str, values: list[Any], nodes: Nodes) -> list[str]:
    """Tables run to millions of cells, so each distinct value is written once, and plain text not at all."""
    write: Callable[[Any], str] = _text
    key = heading.strip().lower()
    if key in _PATHS:
        return [_quoted(">".join(map(nodes.text, each)) if is_table(each) else _text(each)) for each in values]
    if nodes.renamed and (key in _ENDS or not key):
        write = functools.partial(_node_text, nodes)
    else:
        try:
            if not any(map("".join(values).__contains__, _MARKS)):
                return values
        except TypeError:
            pass
    try:
        written = {value: _quoted(write(value)) for value in set(values)}
        return list(map(written.__getitem__, values))
    except TypeError:
        return [_quoted(write(value)) for value in values]


def _spread_receivers(columns: list[Column]) -> tuple[list[Column], Sequence[int]]:
    """A row with a list of receivers becomes a row for each. Also gives the row that each came from."""
    rows: Sequence[int] = range(len(columns[0][1]))
    for at, (heading, values) in enumerate(columns):
        if heading.strip().lower() not in _RECEIVERS:
            continue
        if set(map(type, values)) <= {str, int} or not any(map(_is_many, values)):
            continue
        lists = [_in_order(value) or [None] if _is_many(value) else [value] for value in values]
        rows = [row for row, each in enumerate(lists) for _ in each]
        columns = [(name, [cells[row] for row in rows]) for name, cells in columns]
        columns[at] = heading, list(itertools.chain.from_iterable(lists))
        break
    return columns, rows


def _frame_columns(frame: Any, nodes: Nodes) -> tuple[list[Column], bool]:
    """And whether they have headings."""
    headings = list(frame.columns)
    values = [frame.iloc[:, at].tolist() for at in range(len(headings))]
    numbered = headings == list(range(len(headings)))
    labels = list(frame.index) if len(frame) == len(headings) or frame.columns.name is not None else None
    all_numbers = all(kind.kind in "iuf" for kind in frame.dtypes)
    if labels is not None and all_numbers and (set(labels) == set(headings) or frame.columns.name is not None):
        # A matrix, as `pivot` or `nx.to_pandas_adjacency` makes it. A pivot need not be square.
        ends = list(dict.fromkeys([*headings, *labels]))
        square = frame.reindex(index=ends, columns=ends).fillna(0)
        return [("", ends), *((nodes.text(end), square.iloc[:, at].tolist()) for at, end in enumerate(ends))], True
    levels = [(str(name), frame.index.get_level_values(at).tolist())
              for at, name in enumerate(frame.index.names) if name is not None and name not in headings]
    return levels + [("" if numbered else str(name), cells) for name, cells in zip(headings, values)], not numbered


def _columns(name: str, table: Any, nodes: Nodes) -> tuple[list[Column], bool]:
    pandas = sys.modules.get("pandas")
    if pandas is not None and isinstance(table, pandas.DataFrame):
        return _frame_columns(table, nodes)
    if isinstance(table, Mapping):
        if not all(is_table(each) and not isinstance(each, Mapping) for each in table.values()):
            raise InputError(f"{name}: a dict must hold a list for each column; put a single record in a list")
        columns = [(str(key), list(cells)) for key, cells in table.items()]
        if len({len(cells) for _, cells in columns}) > 1:
            raise InputError(f"{name}: its columns differ in length")
        return columns, True
    rows = [row._asdict() if hasattr(row, "_asdict") else row for row in table]
    kinds = {type(row): row for row in rows}.values()
    if all(isinstance(row, Mapping) for row in kinds):
        keys = dict.fromkeys(itertools.chain.from_iterable(rows))
        return [(str(key), [row.get(key) for row in rows]) for key in keys], True
    if all(is_table(row) and not isinstance(row, (Mapping, set)) for row in kinds):
        return [("", list(cells)) for cells in itertools.zip_longest(*rows)], False
    raise InputError(f"{name}: its rows must be all dicts, or all tuples")


def table_text(name: str, table: Any, nodes: Nodes) -> tuple[str, Callable[[int], str]]:
    """The CSV, and what a message should call a line of it."""
    columns, has_header = _columns(name, table, nodes)
    if not columns:
        raise InputError(f"{name}: it has no rows")
    columns, rows = _spread_receivers(columns)
    # With no headings, only the first two columns are routers.
    cells = [_cells(heading or ("" if at < 2 else "number"), values, nodes)
             for at, (heading, values) in enumerate(columns)]
    header = [",".join(_quoted(heading) for heading, _ in columns)] if has_header else []
    lines = [*header, *map(",".join, zip(*cells))]

    def place(line: int) -> str:
        for at, text in enumerate(lines):
            line -= 1 + text.count("\n")
            if line <= 0:
                return f"row {rows[at - len(header)]}" if at >= len(header) else ""
        return ""

    return "\n".join(lines) + "\n", place
