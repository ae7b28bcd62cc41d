"""A child process that is asked in text and answers in text, against a deadline."""

import os
import select
import signal
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class Dialogue:
    def __init__(self, *command: str) -> None:
        pipe = subprocess.PIPE
        self._child = subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT, cwd=ROOT, start_new_session=True
        )

    def ask(self, text: str, end: str, seconds: float) -> str:
        """All that is printed before `end`. Raises TimeoutError, or EOFError if the process has died."""
        self._child.stdin.write(text.encode() + b"\n")
        self._child.stdin.flush()
        deadline, output = time.monotonic() + seconds, b""
        while end.encode() not in output:
            if not select.select([self._child.stdout], [], [], max(0, deadline - time.monotonic()))[0]:
                raise TimeoutError
            if not (chunk := os.read(self._child.stdout.fileno(), 1 << 16)):
                raise EOFError(output.decode(errors="replace"))
            output += chunk
        return output.decode(errors="replace").partition(end)[0]

    def close(self) -> None:
        os.killpg(self._child.pid, signal.SIGKILL)
        self._child.communicate()
