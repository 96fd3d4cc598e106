"""Objects in place of files."""
import os

from . import _core
from ._flags import Flag, path_of, refusal
from ._results import Network, Plan


def hand_over(call: _core.Call, flag: Flag, value: object) -> bytes:
    """Returns the name by which the command asks for the input."""
    if isinstance(value, (str, bytes, os.PathLike)):
        return path_of(flag.keyword, value)
    name = f"<{flag.keyword}>"
    if isinstance(value, Network):
        call.add_network(name, value._network)
    elif isinstance(value, Plan):
        call.add_plan(name, value._plan)
    else:
        raise refusal(flag.keyword, "a path or an object that coppice knows", value)
    return name.encode()
