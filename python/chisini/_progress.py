"""A line that follows long work, in a terminal or a notebook."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._transport import Json

Progress = bool | Callable[[Json], object]


@contextmanager
def follower(progress: Progress) -> Iterator[Callable[[Json], object]]:
    """A function to call with a job's progress. The line is wiped at the end."""
    if callable(progress):
        yield progress
        return
    is_seen = progress and ("ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty()))
    start, width = time.monotonic(), 0

    def show(state: Json) -> None:
        nonlocal width
        line = f"{time.monotonic() - start:.0f} s: {state['stage'] or state['status']}"
        if state["choices_planned"] > 1:
            line += f", {state['choices_finished']} of {state['choices_planned']} choices run"
        if is_seen:
            width = max(width, len(line))
            print("\r" + line.replace("_", " ").ljust(width), end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)
