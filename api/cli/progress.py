"""A sign of life on a terminal during long work."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import cycle
from math import isfinite
from threading import Event, Thread
from time import monotonic

_QUIET_SECONDS = 1.0
_TICK_SECONDS = 0.2


@contextmanager
def progress(limit: float) -> Iterator[None]:
    """Count the seconds on standard error, if that is a terminal, and erase the count at the end."""
    if not sys.stderr.isatty():
        yield
        return
    done = Event()
    thread = Thread(target=_count, args=(done, limit), daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _count(done: Event, limit: float) -> None:
    started, marks = monotonic(), cycle("|/-\\")
    if done.wait(_QUIET_SECONDS):
        return
    bound, text = f" of at most {limit:g}" if isfinite(limit) else "", ""
    with suppress(OSError):  # the terminal may have gone
        while not done.is_set():
            text = f"{next(marks)} working: {monotonic() - started:.0f} s{bound} (Ctrl-C stops)"
            print(f"\r{text}", end="", file=sys.stderr, flush=True)
            done.wait(_TICK_SECONDS)
        print(f"\r{' ' * (len(text) + 2)}\r", end="", file=sys.stderr, flush=True)  # 2 for an echoed ^C
