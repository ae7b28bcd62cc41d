"""The checker tells right from wrong, and both from a restated question."""

import math
from pathlib import Path

import pytest

from benchmarks import comparison, corpus, report
from benchmarks.checker import verdict
from benchmarks.corpus import case_of
from benchmarks.motzkin import motzkin
from benchmarks.system import Package
from benchmarks.systems import OURS

EXP = "Sum(x**k/factorial(k), (k, 0, oo))"
CATALAN = case_of("guess", "binomial(2*n, n)/(n + 1)")
DOUBLING = case_of("solve_recurrence", ["-2", "1"], initial=["3"])
AIRY = case_of("simple_re", "airyai(x)", known=["-1", "0", "0", "(k + 2)*(k + 3)"])
RECIPROCALS = [f"1/{math.factorial(i)}" for i in range(corpus.COEFFICIENTS)]


@pytest.mark.parametrize(
    ("case", "answer", "expected"),
    [
        (case_of("power_series", "exp(x)"), EXP, "right"),
        (case_of("power_series", "exp(x)"), f"{EXP} + x**15", "wrong"),
        (case_of("power_series", "exp(x)"), "exp(x)", "unanswered"),
        (case_of("power_series", "exp(2*x)"), f"{EXP}*{EXP}", "unanswered"),
        (case_of("power_series", "exp(2*x)"), f"exp(x)*{EXP}", "unanswered"),
        (case_of("power_series", "-log(1 - x)"), "Sum(x**k/k, (k, 0, oo))", "wrong"),
        (case_of("power_series", "1/x", x0="1"), "Sum((1 - x)**k, (k, 0, oo))", "right"),
        (case_of("convert", EXP), "exp(x)", "right"),
        (case_of("convert", EXP), "exp(x) - 1", "wrong"),
        (case_of("convert", EXP), "hyper((), (), x)", "unanswered"),
        (case_of("convert", EXP), "unheard_of(x)", "unchecked"),
        (case_of("simple_de", "sin(a*x)"), ["a**2", "0", "1"], "right"),
        (case_of("simple_de", "sin(a*x)"), ["a", "0", "1"], "wrong"),
        (case_of("simple_de", "sin(x)"), ["0", "0"], "wrong"),
        (case_of("simple_de", "sin(x)"), ["-cot(x)", "1"], "unanswered"),
        (case_of("coefficients", "exp(x)"), RECIPROCALS, "right"),
        (case_of("coefficients", "exp(x)"), [*RECIPROCALS[:-1], "0"], "wrong"),
        (case_of("coefficients", "exp(x)"), RECIPROCALS[:-1], "wrong"),
        (CATALAN, ["-4*n - 2", "n + 2"], "right"),
        (CATALAN, ["-4*n - 2", "n + 1"], "wrong"),
        (DOUBLING, "3*2**n", "right"),
        (DOUBLING, "2**n", "wrong"),
        (AIRY, ["2", "0", "0", "-2*(k + 2)*(k + 3)"], "right"),
        (AIRY, ["1", "0", "0", "(k + 2)*(k + 3)"], "wrong"),
    ],
)
def test_verdict(case, answer, expected):
    assert verdict(case, answer) == expected


def test_the_corpus_has_the_papers_examples_and_no_warm_up():
    cases = corpus.load()
    assert sum(case["source"] == "paper" for case in cases) == 54
    assert not {corpus.label(case) for case in cases} & {corpus.label(case) for case in corpus.warm_ups()}


def test_the_yardstick_gives_motzkin_numbers():
    for n in (0, 1, 2, 3, 10, 257):
        assert motzkin(n) == sum(math.comb(n, 2 * j) * math.comb(2 * j, j) // (j + 1) for j in range(n // 2 + 1))


@pytest.mark.skipif(not Path("/proc/self/maps").exists(), reason="the benchmarks need Linux")
def test_a_missing_peer_is_skipped_with_advice(monkeypatch):
    monkeypatch.setattr(comparison, "SYSTEMS", [OURS, Package("absent-peer", "absent", {"convert": ["call"]})])
    found = comparison.run([case_of("convert", EXP, source="wider")], [], 60, print)
    assert {name: result["verdict"] for name, result in found["rows"][0]["results"].items()} == {"holoseries": "right"}
    assert "pip install absent-peer" in report.page({"comparison": {**found, "machine": "a machine", "seconds": 1}})


@pytest.mark.parametrize(
    ("ours", "theirs", "is_lost"),
    [
        (("right", 2), ("right", 1), True),
        (("right", 1), ("right", 2), False),
        (("unanswered", 1), ("right", 2), True),
        (("right", 2), ("wrong", 1), False),
    ],
)
def test_a_case_is_lost_only_to_a_right_answer(ours, theirs, is_lost):
    results = {name: {"verdict": v, "seconds": s} for name, (v, s) in (("holoseries", ours), ("peer", theirs))}
    assert list(comparison.winners({"results": results})) == ["peer"] * is_lost
