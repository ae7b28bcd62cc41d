"""The entry point of the `holoseries` command."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..core.errors import HoloseriesError
from .arguments import parse_arguments
from .console import ANSWERED, BAD_INPUT, CLOSED_PIPE, INTERRUPTED, Console, one_line
from .files import read_text
from .jobs import JOBS
from .prompt import prompt
from .session import Session


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _dispatch(sys.argv[1:] if argv is None else argv)
        finally:
            sys.stdout.flush()
    except HoloseriesError as error:
        print(f"holoseries: {one_line(str(error))}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("holoseries: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes the stream once more as it exits, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return CLOSED_PIPE


def _dispatch(argv: Sequence[str]) -> int:
    options = parse_arguments(argv)
    if options.command == "version":
        print("holoseries", import_module("importlib.metadata").version("holoseries"))  # slow to import
        return ANSWERED
    console = Console(options.format, options.time_limit)
    if options.command in JOBS:
        return console.perform(lambda: JOBS[options.command](options), command=options.command)
    session, path = Session(console), "-"
    if options.command == "run":
        session, path = Session(console, options.steps), options.file or "-"
    if path == "-" and sys.stdin.isatty():
        return prompt(session)
    return session.run(read_text(path), "" if path == "-" else f"{path}, ")
