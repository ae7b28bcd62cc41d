"""The corpus through every system that is installed."""

from collections.abc import Callable
from statistics import geometric_mean

from .checker import RIGHT, TIMED_OUT, UNANSWERED, UNCHECKED, WRONG, verdict
from .corpus import label
from .system import Package, Program
from .systems import OURS, SYSTEMS

_BEST_FIRST = [RIGHT, UNCHECKED, WRONG, TIMED_OUT, UNANSWERED]
_KEPT_CHARACTERS = 300


def judged(case: dict, reply: dict) -> dict:
    answer = reply["answer"]
    outcome = TIMED_OUT if reply.get("late") else UNANSWERED if answer is None else verdict(case, answer)
    detail = reply.get("note", "") if answer is None else answer if isinstance(answer, str) else ", ".join(answer)
    return {"verdict": outcome, "seconds": round(reply["seconds"], 6), "detail": detail[:_KEPT_CHARACTERS]}


def _best(system: Package | Program, case: dict, limit: float) -> dict:
    """The fastest right answer among the system's calls. Once there is one, the others need only as much time."""
    results = []
    for call in system.calls[case["job"]]:
        results.append(judged(case, system.ask(call, case, limit)))
        if results[-1]["verdict"] == RIGHT:
            limit = min(limit, results[-1]["seconds"] + 0.01)
    return min(results, key=lambda result: (_BEST_FIRST.index(result["verdict"]), result["seconds"]))


def run(cases: list[dict], names: list[str], limit: float, say: Callable[[str], None]) -> dict:
    rows = [{"job": case["job"], "source": case["source"], "case": label(case), "results": {}} for case in cases]
    versions, missing = {}, []
    for system in SYSTEMS:
        if names and system is not OURS and system.name not in names:
            continue
        if (version := system.version()) is None:
            missing.append(f"{system.name} is not installed, and was skipped. To get it: `{system.how_to_get}`.")
            say(missing[-1])
            continue
        versions[system.name] = version
        own = [(case, row) for case, row in zip(cases, rows) if case["job"] in system.calls]
        try:
            for done, (case, row) in enumerate(own, 1):
                result = row["results"][system.name] = _best(system, case, limit)
                outcome = f"{result['verdict']:10} {result['seconds'] * 1000:7.1f} ms"
                say(f"{system.name} {done:3}/{len(own)}  {outcome}  {row['job']} {row['case'][:70]}")
        finally:
            system.close()
    return {"limit": limit, "versions": versions, "missing": missing, "rows": rows}


def speedups(rows: list[dict], peer: str, job: str) -> list[float]:
    """The peer's time over ours, on each case that both get right."""
    pairs = [(row["results"][OURS.name], row["results"].get(peer)) for row in rows if row["job"] == job]
    return [b["seconds"] / a["seconds"] for a, b in pairs if b and a["verdict"] == b["verdict"] == RIGHT]


def mean_speedup(rows: list[dict], peer: str, job: str) -> float | None:
    return geometric_mean(ratios) if (ratios := speedups(rows, peer, job)) else None


def winners(row: dict) -> dict[str, dict]:
    """The peers that are right where holoseries is not, or are right sooner."""
    ours = row["results"][OURS.name]
    return {
        name: result
        for name, result in row["results"].items()
        if result["verdict"] == RIGHT and (ours["verdict"] != RIGHT or result["seconds"] < ours["seconds"])
    }
