"""The two kinds of system: a Python package in a worker, and a program with a prompt.

`ask` gives a dictionary with the `answer` in the oracle's notation or None, the `seconds`, and `late` past the limit.
"""

import importlib.metadata
import json
import re
import shutil
import subprocess
import sys
from types import ModuleType

from . import worker
from .corpus import warm_ups
from .process import Dialogue

_LOADING_SECONDS = 120


class Package:
    """`module` holds the calls. `calls` names those for each job; of several, the best outcome counts."""

    def __init__(self, name: str, module: str, calls: dict[str, list[str]]) -> None:
        self.name, self.module, self.calls = name, module, calls
        self.how_to_get = f"pip install {name.lower()}"
        self._dialogue: Dialogue | None = None

    def version(self) -> str | None:
        try:
            return importlib.metadata.version(self.name)
        except importlib.metadata.PackageNotFoundError:
            return None

    def ask(self, call: str, case: dict, limit: float, mode: str = "warm") -> dict:
        """In the mode "cold", the fork follows the import with nothing in between."""
        if self._dialogue is None:
            self._dialogue = Dialogue(sys.executable, "-m", worker.__name__, self.module)
            for other in warm_ups() if mode == "warm" else ():
                for name in self.calls.get(other["job"], ()):
                    self.ask(name, other, _LOADING_SECONDS, "warm-up")
        request = json.dumps({"call": call, "case": case, "limit": limit, "mode": mode})
        return json.loads(self._dialogue.ask(request, worker.END, limit + _LOADING_SECONDS).splitlines()[-1])

    def close(self) -> None:
        if self._dialogue:
            self._dialogue.close()
        self._dialogue = None


class Program:
    """One session, timed by the program's own clock, and started again after a case that ran out of time.

    The adapter has COMMAND, SETUP, CALLS, `script(call, case)` and `read(case, text)`. Its scripts print
    "<<seconds|answer>>" where there is an answer, and then "<<end>>".
    """

    def __init__(self, name: str, adapter: ModuleType, how_to_get: str) -> None:
        self.name, self.adapter, self.calls, self.how_to_get = name, adapter, adapter.CALLS, how_to_get
        self._dialogue: Dialogue | None = None

    def version(self) -> str | None:
        if not shutil.which(program := self.adapter.COMMAND[0]):
            return None
        output = subprocess.run([program, "--version"], capture_output=True, text=True, check=False).stdout
        return found[0] if (found := re.search(r"\d+(\.\d+)+", output)) else "unknown"

    def ask(self, call: str, case: dict, limit: float) -> dict:
        if self._dialogue is None:
            self._dialogue = Dialogue(*self.adapter.COMMAND)
            scripts = [self.adapter.script(c, other) for other in warm_ups() for c in self.calls.get(other["job"], ())]
            for script in (self.adapter.SETUP, *scripts):
                self._dialogue.ask(script, "<<end>>", _LOADING_SECONDS)
        try:
            output = self._dialogue.ask(self.adapter.script(call, case), "<<end>>", limit + 1)
            if "Loading " in output:  # the time held that of loading a library
                output = self._dialogue.ask(self.adapter.script(call, case), "<<end>>", limit + 1)
        except (TimeoutError, EOFError) as error:
            self.close()
            return {"answer": None, "seconds": limit, "late": isinstance(error, TimeoutError)}
        if not (found := re.search(r"<<([\d.]+)\|(.*)>>", output, re.DOTALL)):
            return {"answer": None, "seconds": 0.0, "note": " ".join(output.split())[-200:]}
        return {
            "answer": self.adapter.read(case, found[2]),
            "seconds": float(found[1]),
            "late": float(found[1]) > limit,
        }

    close = Package.close
