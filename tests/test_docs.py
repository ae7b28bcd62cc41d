"""The examples in the README, the pages and the docstrings work as printed, and the links lead somewhere."""

import doctest
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXTS = {page: page.read_text(encoding="utf-8") for page in PAGES}
COMMANDS = [
    (command, re.sub(r"(?m)^    ", "", output))
    for text in TEXTS.values()
    for command, output in re.findall(r"(?m)^    \$ holoseries (.*)\n((?:    [^$\n].*\n)*)", text)
]
DOCSTRINGS = """
import doctest, importlib, pkgutil, sys, holoseries
names = [m.name for m in pkgutil.iter_modules(holoseries.__path__) if not m.ispkg and m.name != "__main__"]
results = [doctest.testmod(importlib.import_module(f"holoseries.{name}")) for name in names]
sys.exit(any(result.failed for result in results) or sum(result.attempted for result in results) < 20)
"""


def python(*arguments):
    """Examples run in a process of their own, since some define functions."""
    return subprocess.run([sys.executable, "-X", "utf8", *arguments], capture_output=True, text=True, cwd=ROOT / "docs")


@pytest.mark.parametrize(
    "page", [page for page, text in TEXTS.items() if doctest.DocTestParser().get_examples(text)], ids=lambda p: p.name
)
def test_python_examples(page):
    run = python("-m", "doctest", page)
    assert run.returncode == 0, run.stdout


def test_docstring_examples():
    run = python("-c", DOCSTRINGS)
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize(("command", "output"), COMMANDS, ids=[command for command, _ in COMMANDS])
def test_command_examples(command, output):
    assert python("-m", "holoseries", *shlex.split(command)).stdout == output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths(page):
    for target in re.findall(r"\]\(([\w./-]+\.\w+|LICENSE)(?:#[\w-]+)?\)", TEXTS[page]):
        assert (page.parent / target).exists(), target
    for path in re.findall(r"`((?:core|poly|linalg|special|series|api|tests|benchmarks)/[\w/.]*)`", TEXTS[page]):
        assert (ROOT / path).exists(), path
