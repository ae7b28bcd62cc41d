"""The size of the wheel, and the cost of importing it once it is installed with compiled bytecode."""

import importlib.metadata
import importlib.util
import shutil
import subprocess
import sys
import tempfile
import time
import venv
from pathlib import Path
from statistics import median

from .process import ROOT

_STARTS = 31
_PEAK = "import holoseries; print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"


def _pip(*arguments: object) -> None:
    subprocess.run(
        [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *map(str, arguments)], check=True
    )


def _build_options() -> list[str]:
    """Nothing needs to be fetched where setuptools is recent enough."""
    found = importlib.metadata.distributions(name="setuptools")
    return ["--no-build-isolation", "--no-index"] if any(int(d.version.split(".")[0]) >= 77 for d in found) else []


def measure() -> dict:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(
            ROOT, folder / "source", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__")
        )
        _pip("wheel", "--no-deps", *_build_options(), "--wheel-dir", folder, folder / "source")
        wheel, python = next(folder.glob("*.whl")), folder / "env/bin/python"
        venv.create(folder / "env", symlinks=True)
        _pip("--python", python, "install", "--no-deps", "--no-index", "--compile", wheel)
        # gmpy2 is the copy that the other measurements use.
        installed = Path(importlib.util.find_spec("gmpy2").origin).parent.parent
        for path in installed.glob("gmpy2*"):
            (next(folder.glob("env/lib/*/site-packages")) / path.name).symlink_to(path)

        def seconds(module: str) -> float:
            start = time.perf_counter()
            subprocess.run([python, "-I", "-c", f"import {module}"], check=True)
            return time.perf_counter() - start

        ours, bare = zip(*[(seconds("holoseries"), seconds("gmpy2")) for _ in range(_STARTS)])
        peak = int(subprocess.check_output([python, "-I", "-c", _PEAK])) / 1024
        return {
            "ours": median(ours),
            "gmpy2": median(bare),
            "mebibytes": peak,
            "kilobytes": wheel.stat().st_size / 1000,
        }
