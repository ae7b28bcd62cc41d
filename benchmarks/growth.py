"""How the time and the memory of holoseries grow, from a usual size to ten times that."""

from collections.abc import Callable
from contextlib import closing

from .corpus import case_of
from .figures import duration
from .systems import OURS
from .targets import MOTZKIN

FACTORS = (1, 2, 5, 10)
LIMIT = 10


def _joined(separator: str, template: str, n: int) -> str:
    return separator.join(template.format(i) for i in range(1, n + 1))


# What grows, the work, the usual n, and the case for an n.
_FAMILIES: list[tuple[str, str, int, Callable[[int], dict]]] = [
    ("terms", "n coefficients of `exp(asin(x))`", 1000, lambda n: case_of("coefficients", "exp(asin(x))", count=n)),
    ("terms", "n coefficients of `exp(sin(x))`", 100, lambda n: case_of("coefficients", "exp(sin(x))", count=n)),
    ("terms", "the n-th Motzkin number", 20_000, lambda n: case_of("coefficient", MOTZKIN, index=n)),
    ("order", "`simple_de` of `sin(x)**n`", 10, lambda n: case_of("simple_de", f"sin(x)**{n}")),
    ("order", "`simple_de` of `besselj(a, x)**n`", 2, lambda n: case_of("simple_de", f"besselj(a, x)**{n}")),
    ("order", "`simple_de` of `log(1 + x)**n`", 3, lambda n: case_of("simple_de", f"log(1 + x)**{n}")),
    ("degree", "`power_series` of `1/(1 - x - x**n)`", 4, lambda n: case_of("power_series", f"1/(1 - x - x**{n})")),
    (
        "degree",
        "`power_series` of `1/((1 - x)*...*(1 - n*x))`",
        4,
        lambda n: case_of("power_series", f"1/({_joined('*', '(1 - {}*x)', n)})"),
    ),
    (
        "parameters",
        "`power_series` of `1/((1 - a1*x)*...*(1 - an*x))`",
        1,
        lambda n: case_of("power_series", f"1/({_joined('*', '(1 - a{}*x)', n)})"),
    ),
    (
        "parameters",
        "`simple_de` of `exp(a1*x) + ... + exp(an*x)`",
        1,
        lambda n: case_of("simple_de", _joined(" + ", "exp(a{}*x)", n)),
    ),
    (
        "parameters",
        "`power_series` of `hyper((), (a1, ..., an), x)`",
        1,
        lambda n: case_of("power_series", f"hyper((), ({_joined(' ', 'a{},', n)}), x)"),
    ),
]


def run(say: Callable[[str], None]) -> dict:
    rows = []
    with closing(OURS):
        for axis, work, usual, case in _FAMILIES:
            points = []
            for n in (usual * factor for factor in FACTORS):
                reply = OURS.ask("digest", case(n), LIMIT)
                if reply["answer"] is None:
                    points.append({"n": n, "failure": f"over {LIMIT} s" if reply.get("late") else "no answer"})
                    say(f"growth: {work}, n = {n}: {points[-1]['failure']} {reply.get('note', '')}")
                    break
                points.append(
                    {"n": n, "bytes": reply["answer"]["bytes"], **{k: reply[k] for k in ("seconds", "mebibytes")}}
                )
                say(f"growth: {work}, n = {n}: {duration(reply['seconds'])}, {reply['mebibytes']:.1f} MiB")
            rows.append({"axis": axis, "work": work, "points": points})
    return {"rows": rows}
