"""The systems that are compared. A new peer is one module in this folder and one entry here."""

from ..system import Package, Program
from . import fricas, maxima

_OUR_JOBS = "power_series simple_de convert coefficients solve_recurrence guess find_recursion simple_re re_to_de"

OURS = Package("holoseries", f"{__name__}.ours", {job: ["answer"] for job in _OUR_JOBS.split()})
SYMPY = Package(
    "SymPy",
    f"{__name__}.sympy_calls",
    {
        "power_series": ["fps"],
        "simple_de": ["expr_to_holonomic", "simple_de"],
        "convert": ["summation"],
        "coefficients": ["rs_series", "series"],
        "solve_recurrence": ["rsolve"],
    },
)
FLINT = Package("python-flint", f"{__name__}.flint_calls", {"coefficients": ["fmpq_series"]})
MAXIMA = Program("Maxima", maxima, "apt install maxima maxima-share")
FRICAS = Program("FriCAS", fricas, "apt install fricas")

SYSTEMS = [OURS, SYMPY, FLINT, MAXIMA, FRICAS]
