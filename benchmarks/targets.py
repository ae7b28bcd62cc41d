"""The targets for speed and size. Each gives a row: the work, the target, the measurement, and if it is met."""

from collections.abc import Callable, Iterator
from contextlib import closing

from . import comparison, corpus, footprint, motzkin
from .checker import RIGHT
from .corpus import case_of
from .figures import duration, times
from .system import Package
from .systems import FLINT, MAXIMA, OURS, SYMPY

Row = tuple[str, str, str, bool | None]  # None: not measured

MOTZKIN = "(1 - x - sqrt(1 - 2*x - 3*x**2))/(2*x**2)"
_BARE = Package("gmpy2", motzkin.__name__, {})
_LIMIT = 100
_COMPARED_COEFFICIENTS = 100


def against_peers(rows: list[dict]) -> Iterator[Row]:
    """These come from the results of the comparison."""
    for job in ("power_series", "simple_de", "convert"):
        work, target = f"`{job}` against SymPy", "30 times faster, slower on none"
        if (mean := comparison.mean_speedup(rows, SYMPY.name, job)) is None:
            yield work, target, "needs SymPy", None
            continue
        ratios = comparison.speedups(rows, SYMPY.name, job)
        slower = sum(ratio < 1 for ratio in ratios)
        yield work, target, f"{times(mean)}; slower on {slower} of {len(ratios)}", mean >= 30 and not slower
    mean = comparison.mean_speedup(rows, MAXIMA.name, "convert")
    yield (
        "`convert` against Maxima's `simplify_sum`",
        "faster",
        times(mean) if mean else "needs Maxima",
        mean and mean > 1,
    )


def _paper() -> Iterator[Row]:
    cases = [case for case in corpus.load() if case["source"] == "paper"]
    with closing(OURS):
        results = [comparison.judged(case, OURS.ask("printed_answer", case, 10, "cold")) for case in cases]
    total, right = sum(r["seconds"] for r in results), sum(r["verdict"] == RIGHT for r in results)
    longest, slowest = max((r["seconds"], corpus.label(case)) for r, case in zip(results, cases))
    work = f"the paper's {len(cases)} examples, each in a fresh fork after the import, printing included"
    yield work, "under 1 s together", f"{duration(total)}; {right} right", total < 1 and right == len(cases)
    yield "the slowest of them", "at most 100 ms", f"{duration(longest)}: `{slowest}`", longest <= 0.1


def _race(work: str, target: str, speedup: float, peer: Package, case: dict) -> Row:
    """Ours against a peer, whose numbers must be the same."""
    if peer.version() is None:
        return work, target, f"needs {peer.name}", None
    count = case.get("count", 1)
    case = case | {"indices": list(range(count - 1, -1, -(count // _COMPARED_COEFFICIENTS | 1)))}
    with closing(OURS), closing(peer):
        ours, theirs = OURS.ask("digest", case, _LIMIT), peer.ask("digest", case, _LIMIT)
    if ours["answer"] is None or theirs["answer"] is None:
        return work, target, f"no answer from {peer.name if ours['answer'] else OURS.name} in {_LIMIT} s", None
    if [ours["answer"]["hashes"][i] for i in case["indices"]] != theirs["answer"]["hashes"]:
        return work, target, "the answers differ", False
    ratio = theirs["seconds"] / ours["seconds"]
    return (
        work,
        target,
        f"{times(ratio)}: {duration(ours['seconds'])} against {duration(theirs['seconds'])}",
        ratio >= speedup,
    )


def _bulk() -> Iterator[Row]:
    case = case_of("coefficients", "exp(asin(x))", count=10_000)
    yield _race("10,000 coefficients of `exp(asin(x))`", "50 times faster than python-flint", 50, FLINT, case)
    case = case_of("coefficients", "exp(sin(x))", count=500)
    yield _race("500 coefficients of `exp(sin(x))`", "within 10 times python-flint", 1 / 10, FLINT, case)
    case, work = (
        case_of("coefficient", MOTZKIN, index=10**6),
        "the millionth Motzkin number, from its generating function",
    )
    yield _race(work, "within 1.5 times a bare binary splitting", 1 / 1.5, _BARE, case)


def _footprint() -> Iterator[Row]:
    found = footprint.measure()
    ratio = found["ours"] / found["gmpy2"]
    measured = f"{ratio:.2f} times: {duration(found['ours'])} against {duration(found['gmpy2'])}"
    yield "a process that only imports holoseries", "within 1.6 times one that imports gmpy2", measured, ratio <= 1.6
    yield "its peak memory", "under 30 MiB", f"{found['mebibytes']:.1f} MiB", found["mebibytes"] < 30
    yield "the wheel", "under 400 kB", f"{found['kilobytes']:.0f} kB", found["kilobytes"] < 400


def _large_equations() -> Iterator[Row]:
    with closing(OURS):
        for f in ("sin(x)**40", "besselj(n, x)**8", "besselj(a, x)*besselj(b, x)*besselj(c, x)"):
            case = case_of("simple_de", f)
            result = comparison.judged(case, OURS.ask("answer", case, 20, "cold"))
            met = result["verdict"] == RIGHT and result["seconds"] < 2
            yield f"`simple_de` of `{f}`", "under 2 s", f"{duration(result['seconds'])}; {result['verdict']}", met


def run(say: Callable[[str], None]) -> dict:
    rows = []
    for measure in (_paper, _bulk, _footprint, _large_equations):
        say(f"targets: measuring {measure.__name__.strip('_').replace('_', ' ')}")
        for row in measure():
            rows.append(row)
            say(f"targets: {row[0]}: {row[2]}")
    return {"rows": rows}
