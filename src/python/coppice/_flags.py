"""The commands' own tables of flags, and how a Python value becomes a flag's text."""
import json
import math
import numbers
import os
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from . import _core
from ._errors import InputError


@dataclass(frozen=True)
class Flag:
    name: str
    help: str
    placeholder: str
    type: str
    use: str
    choices: list[str]
    default: object
    values_each: int  # 0 unless it may be repeated.
    positional: bool

    @property
    def keyword(self) -> str:
        return self.name.replace("-", "_")


@dataclass(frozen=True)
class Command:
    name: str
    summary: str
    more_help: str
    flags: list[Flag]


def read_command(record: dict[str, Any]) -> Command:
    flags = [Flag(**flag) for flag in record["flags"] if flag["name"] != "format"]
    return Command(record["name"], record["summary"], record["more_help"],
                   sorted(flags, key=lambda flag: not flag.positional))


COMMANDS = {record["name"]: read_command(record) for record in json.loads(_core.commands())}


def refusal(keyword: str, wanted: str, value: object) -> InputError:
    return InputError(f"{keyword} takes {wanted}, not {reprlib.repr(value)}")


def encoded(keyword: str, text: "str | bytes | os.PathLike[Any]") -> bytes:
    try:
        content = os.fsencode(text)
    except UnicodeError:
        raise refusal(keyword, "valid text", text) from None
    if b"\0" in content:
        raise refusal(keyword, "text with no zero byte", text)
    return content


def path_of(keyword: str, value: object) -> bytes:
    if not isinstance(value, (str, bytes, os.PathLike)):
        raise refusal(keyword, "a path", value)
    return encoded(keyword, value)


def text_of(flag: Flag, value: object) -> bytes:
    """The command's own table then checks its range."""
    if flag.use in ("input", "output") or isinstance(value, os.PathLike):
        return path_of(flag.keyword, value)
    if flag.type in ("integer", "real") and isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            whole = flag.type == "integer" and float(value).is_integer()
            return str(math.floor(value) if whole else float(value)).encode()
        except (OverflowError, ValueError):
            raise InputError(f"{flag.keyword} is far too large") from None
    if flag.type != "text" and not isinstance(value, (str, numbers.Number)) and not hasattr(value, "dtype"):
        raise refusal(flag.keyword, "one value", value)
    return encoded(flag.keyword, str(value))


def is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping))


def values_of(flag: Flag, value: Any) -> list[object]:
    """A flag that may be repeated takes one value or several; one of pairs takes a pair, or a list of them."""
    if flag.values_each == 0 or (flag.values_each == 1 and not is_many(value)):
        return [value]
    values = list(value) if is_many(value) else [value]
    if flag.values_each == 1 or not values:
        return values
    is_one = isinstance(value, tuple) and len(values) == flag.values_each or not any(map(is_many, values))
    groups = [list(each) if is_many(each) else [each] for each in ([values] if is_one else values)]
    if any(len(group) != flag.values_each for group in groups):
        raise refusal(flag.keyword, f"a tuple of {flag.values_each}, or a list of such tuples", value)
    return [each for group in groups for each in group]
