"""A function for each command, made from its table of flags."""
import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any

from . import _core, _tasks
from ._flags import COMMANDS, Command, Flag, text_of, values_of
from ._inputs import Inputs
from ._results import Network, Result
from ._schemes import OwnSchemes

__all__ = ["COMMANDS", "function_for", "run", "signature_of"]

ROUTER_PLACEHOLDERS = ("ROUTER", "A B")
PROGRESS_HELP = ("True draws a bar on standard error, and a function is called with the stage and the share of the job "
                 "that is done (default: a bar for slow work in a terminal or a notebook)")


def run(command: Command, arguments: dict[str, Any]) -> Result:
    """None, like an empty list, leaves a flag out."""
    progress = arguments.get("progress")
    _tasks.check_progress(progress)
    call = _core.Call()
    inputs = Inputs(call)
    own = None
    flags: list[tuple[str, bytes]] = []
    for flag in command.flags:
        value = arguments.get(flag.keyword)
        if value is None and (not flag.positional or flag.default is not None):
            continue
        if flag.use == "input":
            flags.append((flag.name, inputs.hand_over(flag, value)))
        elif flag.name == "scheme":
            own = OwnSchemes(call, inputs.nodes)
            for row, each in enumerate(values_of(flag, value)):
                if callable(each):
                    own.add(row, each, flag.choices)
                else:
                    flags.append((flag.name, text_of(flag, each)))
        elif flag.placeholder in ROUTER_PLACEHOLDERS:
            flags += [(flag.name, text_of(flag, inputs.nodes.text(each))) for each in values_of(flag, value)]
        elif flag.type != "flag" or text_of(flag, value) not in (b"False", b"0"):
            flags += [(flag.name, text_of(flag, each)) for each in values_of(flag, value)]
    _tasks.finish(call.start(command.name, flags), progress, inputs.locate, own if own and own.functions else None)
    return (Network if command.name == "network" else Result)(call, inputs.nodes)


class Written(str):
    """An annotation that help() shows without quotes."""

    def __repr__(self) -> str:
        return str(self)


def annotation(flag: Flag) -> str:
    if flag.use in ("input", "output"):
        return "Input" if flag.use == "input" else "Path"
    if flag.values_each > 1:
        return "Iterable[Hashable] | Iterable[Iterable[Hashable]]"
    one = {"flag": "bool", "integer": "int", "real": "float", "choice": f"Literal{flag.choices}"}.get(flag.type, "Text")
    return f"{one} | Iterable[{one}]" if flag.values_each else one


def signature_of(command: Command) -> inspect.Signature:
    parameter = inspect.Parameter
    parameters = []
    for flag in command.flags:
        # Giving a default is not the same as leaving it out, which is what some flags need of others.
        required = flag.positional and flag.default is None
        default = parameter.empty if required else False if flag.type == "flag" else None
        parameters.append(parameter(flag.keyword,
                                    parameter.POSITIONAL_OR_KEYWORD if flag.positional else parameter.KEYWORD_ONLY,
                                    default=default,
                                    annotation=Written(annotation(flag) + (" | None" if default is None else ""))))
    parameters.append(parameter("progress", parameter.KEYWORD_ONLY, default=None, annotation=Written("Progress")))
    returned = Written("Network" if command.name == "network" else "Result")
    return inspect.Signature(parameters, return_annotation=returned)


def explain(flag: Flag) -> str:
    text = flag.help.replace("may be repeated", "may be a list").replace("repeat it", "give a list")
    text = re.sub(r"--([a-z][a-z-]*)", lambda name: name[1].replace("-", "_"), text)
    if flag.use == "input":
        text += "; a path, or the object"
    if flag.name == "scheme":
        text += "; or a function of a Topology, a list of Groups and the Tables to fill"
    if flag.type != "flag" and flag.default not in (None, ""):
        text += f" (default {flag.default})"
    return text


def docstring(command: Command) -> str:
    items = [(flag.keyword, explain(flag)) for flag in command.flags] + [("progress", PROGRESS_HELP)]
    lines = [f"{name}\n" + textwrap.indent(textwrap.fill(text, 72), "    ") for name, text in items]
    summary = command.summary[0].upper() + command.summary[1:] + "."
    return "\n".join([summary, "", "Parameters", "----------", *lines, "", command.more_help]).rstrip()


def function_for(command: Command) -> Callable[..., Result]:
    signature = signature_of(command)

    def function(*positional: Any, **keywords: Any) -> Result:
        try:
            arguments = signature.bind(*positional, **keywords).arguments
        except TypeError as error:
            raise TypeError(f"{command.name}(): {error}") from None
        return run(command, arguments)

    function.__name__ = function.__qualname__ = command.name
    function.__module__ = "coppice"
    function.__doc__ = docstring(command)
    setattr(function, "__signature__", signature)
    return function
