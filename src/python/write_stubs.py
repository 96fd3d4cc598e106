"""Writes coppice/__init__.pyi from the commands' tables. The argument is the folder that holds the built package."""
import importlib
import inspect
import pathlib
import sys

HEAD = """\
# Written by the build, from the commands' tables of flags.
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Literal

from ._errors import InputError as InputError, InputWarning as InputWarning
from ._results import Network as Network, Path, Plan as Plan, Result as Result, load_plan as load_plan
from ._schemes import Branch as Branch, Group as Group, Tables as Tables, Topology as Topology
from ._tasks import Progress

_Input = Any  # A path, a Network, a Plan, a graph, a DataFrame or a list of dicts.
_Text = Hashable | Callable[..., object]  # Or a router's own name, or a scheme of your own.

__version__: str
"""


def main() -> None:
    sys.path.insert(0, sys.argv[1])
    package = importlib.import_module("coppice")
    lines = [HEAD + f"__all__ = {package.__all__}"]
    for name in package._commands.COMMANDS:
        signature = inspect.signature(getattr(package, name))
        parameters = []
        for each in signature.parameters.values():
            if each.kind == each.KEYWORD_ONLY and "*" not in parameters:
                parameters.append("*")
            annotation = each.annotation.replace("Input", "_Input").replace("Text", "_Text")
            parameters.append(f"{each.name}: {annotation}{'' if each.default is each.empty else ' = ...'}")
        listed = "".join(f"    {parameter},\n" for parameter in parameters)
        help_text = getattr(package, name).__doc__.replace("\\", "\\\\")
        lines.append(f'\ndef {name}(\n{listed}) -> {signature.return_annotation}:\n    """{help_text}\n    """')
    pathlib.Path(sys.argv[1], "coppice", "__init__.pyi").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
