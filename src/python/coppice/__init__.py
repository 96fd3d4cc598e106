"""Plans and proves schemes that save forwarding state in routers.

Each command of coppice is a function here, and each flag a keyword with underscores. Wherever the command line takes a
file, these take a path or the object.

    result = coppice.multicast("nsfnet", random_groups=100, scheme=["p2mp", "bier"])
    result.rows[0]["wire_cost"]
    result.plans["bier"].trace("g1")
"""
from . import _commands, _core
from ._errors import InputError, InputWarning
from ._results import Network, Plan, Result, load_plan
from ._schemes import Branch, Group, Tables, Topology

__version__: str = _core.version
__all__ = ["Branch", "Group", "InputError", "InputWarning", "Network", "Plan", "Result", "Tables", "Topology",
           "load_plan"]

# The build writes __init__.pyi from the same table.
globals().update({name: _commands.function_for(command) for name, command in _commands.COMMANDS.items()})
__all__ += list(_commands.COMMANDS)
