import io
import json
from typing import NamedTuple

import pytest

from holoseries.cli.main import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def documents(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs `holoseries` in this process, as in a pipe."""

    def run(*argv, stdin=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return Run(main([str(word) for word in argv]), *capsys.readouterr())

    return run
