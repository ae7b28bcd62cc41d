"""The command as a process, on a pseudo-terminal and in pipes."""

import os
import select
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

pty = pytest.importorskip("pty")

COMMAND = [sys.executable, "-m", "holoseries"]
LONG_WORK = "(sin(x) + besselj(n, x) + airyai(x))^12"


@contextmanager
def terminal(*argv, **variables):
    """The process, a function that types, and one that waits for a text and returns all up to it."""
    ours, theirs = pty.openpty()
    environment = {**os.environ, "TERM": "dumb", "PYTHONIOENCODING": "utf-8", "HOLOSERIES_HISTORY": "", **variables}
    process = subprocess.Popen([*COMMAND, *argv], stdin=theirs, stdout=theirs, stderr=theirs, env=environment)

    def until(text):
        seen = b""
        while text.encode() not in seen:
            assert select.select([ours], [], [], 60)[0], seen
            seen += os.read(ours, 1)
        return seen.decode()

    try:
        yield process, lambda keys: os.write(ours, keys.encode()), until
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


def test_the_prompt_outlives_ctrl_c_and_keeps_a_history(tmp_path):
    with terminal(HOLOSERIES_HISTORY=str(tmp_path / "history")) as (process, type_, until):
        until("In[1]:= ")
        type_("power_series(exp(x))\n")
        assert "∞" in until("In[2]:= ")
        type_(f"simple_de({LONG_WORK}, x)\n")
        until("Ctrl-C stops")
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in until("In[3]:= ")
        type_("coefficient(%, 0) + 41\n")
        assert "Out[3]= 42" in until("In[4]:= ")
        type_("quit\n")
        assert process.wait(60) == 0
    assert "power_series(exp(x))" in (tmp_path / "history").read_text()


def test_ctrl_c_ends_a_subcommand():
    with terminal("de", LONG_WORK, "--var", "x") as (process, _, until):
        until("working")
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in until("interrupted") and process.wait(60) == 130


def test_a_terminal_without_unicode_gets_text():
    with terminal("series", "exp(x)", PYTHONIOENCODING="ascii") as (_, _, until):
        assert until("\n").strip() == "Sum(x**k/factorial(k), (k, 0, oo))"


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([*COMMAND, "functions"], stdout=writer, stderr=subprocess.PIPE, timeout=60)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")


def test_the_library_imports_no_command_line():
    code = "import sys, holoseries; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60).stdout.split()
    assert "holoseries" in modules and not {"holoseries.cli", "argparse", "matplotlib"} & set(modules)


def test_a_session_defines_a_function():
    """In a process of its own, as the table keeps the function for good."""
    lines = 'define_function("grower", y\' = 2y, [1])\ncoefficients(grower(x), 3)'
    assert subprocess.run(COMMAND, input=lines, capture_output=True, text=True, timeout=60).stdout == "[1, 2, 2]\n"
