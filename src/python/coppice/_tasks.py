"""Waits for work on another thread. Python stays free meanwhile, so Ctrl-C and other threads are served at once."""
import atexit
import sys
import time
import warnings
from collections.abc import Callable
from types import FrameType
from typing import Optional, Union

from . import _core
from ._errors import InputError, InputWarning
from ._schemes import OwnSchemes

Progress = Union[bool, Callable[[str, float], object], None]

TICK_SECONDS = 0.05
QUIET_SECONDS = 1.0
# Work that is given up gets this long to clear away its files. It then ends by itself, unwatched.
GRACE_SECONDS = 0.5
BAR_WIDTH = 30

atexit.register(_core.wait_for_all)


class Bar:
    """A line on standard error, which appears only for slow work."""

    def __init__(self, quiet_seconds: float) -> None:
        self.due = time.monotonic() + quiet_seconds
        self.shown = ""

    def __call__(self, stage: str, done: float) -> None:
        if time.monotonic() >= self.due:
            self.draw(f"{stage:.24} [{'#' * int(done * BAR_WIDTH):{BAR_WIDTH}}] {done:.0%}")

    def draw(self, line: str) -> None:
        if line != self.shown:
            print(f"\r{line:{len(self.shown)}}", end="" if line else "\r", file=sys.stderr, flush=True)
            self.shown = line


def is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def check_progress(progress: object) -> None:
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise InputError("progress takes True, False or a function of a stage and the share that is done")


def warn(text: str) -> None:
    """Names the first line outside this package."""
    level = 1
    frame: Optional[FrameType] = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, InputWarning, stacklevel=level)


def has_ended(task: _core.Task, locate: Callable[[str], str], own: Optional[OwnSchemes]) -> bool:
    """Waits for one tick."""
    if own is not None:
        own.serve(TICK_SECONDS)
    try:
        return task.wait(TICK_SECONDS if own is None else 0)
    except InputError as error:
        raise InputError(locate(error.problem), error.hint) from None


def finish(task: _core.Task, progress: Progress = False, locate: Callable[[str], str] = str,
           own: Optional[OwnSchemes] = None) -> None:
    """Raises what the work does. If anything else is raised meanwhile, the work is given up."""
    bar = Bar(QUIET_SECONDS if progress is None else 0)
    report = progress if callable(progress) else bar if progress or (progress is None and is_watched()) else None
    ended = False
    try:
        while not ended:
            try:
                ended = has_ended(task, locate, own)
            finally:
                for text in task.take_warnings():
                    bar.draw("")
                    warn(locate(text))
            stage, done = task.progress()
            if report is not None and stage:
                report(stage, 1.0 if ended else min(max(done, 0.0), 1.0))
    except BaseException:
        task.cancel()
        if own is not None:
            own.desk.close()
        try:
            task.wait(GRACE_SECONDS)
        except Exception:
            pass  # The work had ended with this, and what is on its way up is the same or came first.
        raise
    finally:
        bar.draw("")
