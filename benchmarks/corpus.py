"""The cases, as dictionaries that can go to another process as JSON."""

import tomllib
from pathlib import Path

import mpmath as mp

from tests.oracle import evaluate

COEFFICIENTS = 100
GUESSED_TERMS = 40


def load() -> list[dict]:
    """Every case has `source`, `job`, `f`, `var` and `x0`; some jobs add to these."""
    corpus = tomllib.loads(Path(__file__).with_name("corpus.toml").read_text())
    return [
        {"source": source, **case_of(job, **case)}
        for source, jobs in corpus.items()
        for job, cases in jobs.items()
        for case in cases
    ]


def case_of(job: str, f: str | list[str], **given: object) -> dict:
    case = {"job": job, "f": f, "var": "n" if job in ("guess", "solve_recurrence") else "x", "x0": "0"}
    if job == "coefficients":
        case["count"] = COEFFICIENTS
    if job == "guess":
        with mp.workdps(150):
            case["terms"] = [int(mp.nint(evaluate(f, n=n))) for n in range(GUESSED_TERMS)]
    return case | given


def label(case: dict) -> str:
    f = case["f"] if isinstance(case["f"], str) else f"[{', '.join(case['f'])}]"
    return f if case["x0"] == "0" else f"{f} at {case['x0']}"


def warm_ups() -> list[dict]:
    """Inputs outside the corpus. Each system answers them first, untimed, to load what it loads on demand."""
    return [
        case_of("power_series", "x*exp(5*x) + 1/(7 - x)"),
        case_of("simple_de", "exp(5*x)*cos(7*x) + log(1 + 5*x)"),
        case_of("convert", "Sum((k + 7)*x**k/(5**k*factorial(k)), (k, 0, oo))"),
        case_of("coefficients", "exp(sin(5*x))*sqrt(1 + 7*x)", count=8),
        case_of("solve_recurrence", ["35", "-12", "1"], initial=["1", "2"]),
        case_of("guess", "5**n*factorial(n + 7)"),
    ]
