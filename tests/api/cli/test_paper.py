"""examples/paper.txt against the answers that the paper prints, by value."""

import contextlib
import io
import json
import re
from pathlib import Path

import pytest

import holoseries as hs
from holoseries.cli.main import main
from oracle import close, evaluate

EXAMPLE = Path(__file__).parents[3] / "examples" / "paper.txt"

DIFFERENTIAL_EQUATIONS = {
    5: "F[x] + 3 F'[x] + 5 x F'[x] + 2 x F''[x] + 2 x^2 F''[x]",
    11: "(-n - alpha x) F[x] + x F'[x]",
    12: "2 n F[x] + (-1 + x) (1 + x) F'[x]",
    13: "(4 + x^10) F'[x] + (-x + x^11) F''[x]",
    14: "x F'[x] + (-1 + x^2) F''[x]",
    15: "x F'[x] + (-4 + 7 x^2) F''[x] + 6 x (-1 + x^2) F'''[x] + (-1 + x^2)^2 F''''[x]",
    16: "225 F[x] + 259 F''[x] + 35 F''''[x] + F''''''[x]",
    17: "(alpha^2 + beta^2) F[x] - 2 alpha F'[x] + F''[x]",
    18: "n F[x] + (1 - x) F'[x] + x F''[x]",
    19: "-(n^2 F[x]) + x F'[x] + (-1 + x^2) F''[x]",
    20: "(-n^2 + x^2) F[x] + x F'[x] + x^2 F''[x]",
    21: "-(x F[x]) + F''[x]",
    22: "(-n^2 - alpha x - x^2 + alpha^2 x^2) F[x] + (x - 2 alpha x^2) F'[x] + x^2 F''[x]",
    23: """(n^2 - 5 n^4 + 4 n^6 - x^2 - 2 m^2 x^2 + 22 n^2 x^2 - 10 m^2 n^2 x^2 - 12 n^4 x^2 + 12 m^2 n^4 x^2 - x^4
        + 6 m^2 x^4 - 5 m^4 x^4 + 12 n^2 x^4 - 24 m^2 n^2 x^4 + 12 m^4 n^2 x^4 - 4 x^6 + 12 m^2 x^6 - 12 m^4 x^6
        + 4 m^6 x^6) F[x] + (-8 x^3 - 4 m^2 x^3 + 8 n^2 x^3 + 40 m^2 n^2 x^3 - 8 x^5 + 8 m^4 x^5) F'[x]
        + (-2 x^2 + 10 n^2 x^2 - 8 n^4 x^2 + 2 x^4 - 6 m^2 x^4 + 16 n^2 x^4 - 8 x^6 + 8 m^4 x^6) F''[x]
        + (-4 x^3 + 16 n^2 x^3 - 8 x^5 + 8 m^2 x^5) F'''[x] + x^4 (-1 + 4 n^2 - 4 x^2 + 4 m^2 x^2) F''''[x]""",
    24: """(-4 n x - 4 n^2 x) F[x] + (-2 + 4 n + 4 n^2 + 6 x^2 - 4 n x^2 - 4 n^2 x^2) F'[x] + 6 x (-1 + x^2) F''[x]
        + (-1 + x^2)^2 F'''[x]""",
    25: "(1 + alpha + 2 n - x) F[x] + (1 + alpha) F'[x] + x F''[x]",
}

RECURRENCES = {
    4: "(1 + k) (k a[k] + 2 a[2 + k] + k a[2 + k])",
    7: "k (1 + k) a[k] + (1 + k) (2 + k) a[2 + k]",
    26: "k a[k] + 2 n a[1 + k] - (2 + k) a[2 + k]",
    27: "k^2 a[k] - (5 + k) (10 + k) a[10 + k]",
    28: "-a[k] + (2 + k) (3 + k) a[3 + k]",
    29: "(-1 + alpha) (1 + alpha) a[k] - alpha (3 + 2 k) a[1 + k] + (2 + k - n) (2 + k + n) a[2 + k]",
    30: """4 (-1 + m)^3 (1 + m)^3 a[k] + (-1 + m) (1 + m) (33 + 32 k + 8 k^2 + 27 m^2 + 32 k m^2 + 8 k^2 m^2 - 12 n^2
        + 12 m^2 n^2) a[2 + k] + (-297 - 402 k - 210 k^2 - 48 k^3 - 4 k^4 + 198 m^2 + 362 k m^2 + 206 k^2 m^2
        + 48 k^3 m^2 + 4 k^4 m^2 + 246 n^2 + 120 k n^2 + 16 k^2 n^2 + 150 m^2 n^2 + 40 k m^2 n^2 - 12 n^4
        + 12 m^2 n^4) a[4 + k] + (5 + k - n) (6 + k - n) (5 + k + n) (6 + k + n) (-1 + 2 n) (1 + 2 n) a[6 + k]""",
    41: "(1 + k) a[k] + (1 + k) a[1 + k] - (1 + k) a[2 + k]",
    52: "(2 - n) a[-2 + n] + n a[n]",
    53: "(1 - 2 n) a[-2 + n] - 2 a[-1 + n] + (-3 + 2 n) a[n]",
    54: "(4 - 12 n + 9 n^2 - 2 n^3) a[-2 + n] + (-2 + 4 n - 2 n^2) a[-1 + n] + (-3 n^2 + 2 n^3) a[n]",
    55: "a[-1 + n] - 2 n (1 + 2 n) a[n]",
    57: "-(x^2 a[-2 + k]) - x a[-1 + k] + a[k]",
    58: "(-1 + alpha + n) a[-2 + n] + (1 - alpha - 2 n + 2 x) a[-1 + n] + n a[n]",
    59: """(1 - alpha - 2 n + alpha n + n^2) a[-2 + n] + (-2 + 2 alpha + 5 n - alpha n - 2 n^2 - 4 x + 2 n x) a[-1 + n]
        + (2 - 3 n + n^2) a[n]""",
    60: """(2 - 2 alpha - 3 n + alpha n + n^2) a[-2 + n] + (-1 + alpha + 3 n - alpha n - 2 n^2 - 2 x + 2 n x) a[-1 + n]
        + n^2 a[n]""",
    61: """(4 - 12 n + 9 n^2 - 2 n^3 + 4 x - 4 n x + n^2 x) a[-3 + n] + (-6 + 22 n - 21 n^2 + 6 n^3 - 14 x + 26 n x
        - 11 n^2 x - 7 x^2 + 6 n x^2 - x^3) a[-2 + n] + (2 - 10 n + 15 n^2 - 6 n^3 + 6 x - 18 n x + 11 n^2 x + 5 x^2
        - 6 n x^2 + x^3) a[-1 + n] + (-3 n^2 + 2 n^3 - n^2 x) a[n]""",
}

FIBONACCI = "(2^k (1/(-1 + Sqrt[5]))^k - (-2/(1 + Sqrt[5]))^k) x^k/Sqrt[5]"

SERIES = {
    3: "Sum[2^(k/2) x^k Sin[k Pi/4]/k!, K]",
    10: "Sum[(-1)^k x^(1 + 2 k)/(1 + 2 k), K]",
    31: "Sum[x^k/k!, K]",
    32: "Sum[(-1)^k x^(1 + 2 k)/(1 + 2 k)!, K]",
    33: "Sum[(1/4)^k x^(1 + 2 k) (2 k)!^2/(k!^2 (1 + 2 k)!), K]",
    34: "Sum[(-1)^k (-1 + x)^(1 + k)/(1 + k), K]",
    35: """Sum[4^k x^(2 k) Product[5/4 - 2 jj + jj^2, {jj, k}]/(2 k)!, K]
        + Sum[4^k x^(1 + 2 k) Product[1/2 - jj + jj^2, {jj, k}]/(1 + 2 k)!, K]""",
    36: "x + Sum[(-1/4)^k x^(2 k) (2 k)!/((1 - 2 k) k!^2), K]",
    38: "Sum[9 (1 + k) x^(2 + 3 k)/(3 + 3 k)!, K]",
    40: f"Sum[{FIBONACCI}, K]",
    42: "Sum[(1/2)^k x^k (2 k)!/k!^3, K]",
    43: "Sum[(1/2)^k x^(1 + k) (1 + 2 k)!/(k!^2 (2 + k)!), K]",
    44: "Sum[(-1/4)^k x^(1 + 2 k) (1 + 4 k)!/((2 k)! (1 + 2 k)!^2), K]",
    45: "Sum[(-1/4)^k x^(2 + 2 k) (3 + 4 k)!/(2 (1 + 2 k)!^2 (3 + 2 k)!), K]",
}

EXPRESSIONS = {
    6: "ArcTan[Sqrt[x]]/Sqrt[x]",
    9: "Sin[k Pi/2]/k",  # the paper's RSolve fails here; these are the coefficients of its Out[10]
    46: "1/Sqrt[1 - 4 x]",
    47: "4/(4 - x) + 4 Sqrt[x] ArcSin[Sqrt[x]/2]/(4 - x)^(3/2)",
    49: "1 + E^(x/4) Sqrt[Pi] Sqrt[x] Erf[Sqrt[x]/2]/2",
    50: "-1/(-1 + 2 x z - z^2) + x z/(-1 + 2 x z - z^2)",
    51: "E^((x z)/(-1 + z)) (1 - z)^(-1 - a)",
}


@pytest.fixture(scope="module")
def out():
    """The JSON of each answer, by the paper's number."""
    lines = EXAMPLE.read_text().split("\n")
    with contextlib.redirect_stdout(io.StringIO()) as written:
        assert main(["run", str(EXAMPLE), "--format", "json"]) == 0
    documents = map(json.loads, written.getvalue().splitlines())
    return {int(re.search(r"\d+", lines[d["line"] - 1])[0]): d for d in documents}


def test_every_answer_is_compared(out):
    assert set(out) == {1, 56, *DIFFERENTIAL_EQUATIONS, *RECURRENCES, *SERIES, *EXPRESSIONS}


@pytest.mark.parametrize("number", [*DIFFERENTIAL_EQUATIONS, *RECURRENCES])
def test_equations_agree_up_to_a_factor(out, number):
    printed = hs.Recurrence(RECURRENCES[number]) if number in RECURRENCES else None
    printed = printed or hs.DifferentialEquation(DIFFERENTIAL_EQUATIONS[number])
    ours, theirs = out[number]["result"]["coefficients"], printed.coefficients
    assert len(ours) == len(theirs)
    assert all(close(f"({a})/({ours[-1]})", b / theirs[-1]) for a, b in zip(ours, theirs))


@pytest.mark.parametrize("number", SERIES)
def test_series(out, number):
    printed = hs.parse(SERIES[number].replace("K]", "{k, 0, Infinity}]"))
    assert close(out[number]["result"]["formula"], printed, x="9/8" if number == 34 else "1/8")


@pytest.mark.parametrize("number", EXPRESSIONS)
def test_expressions(out, number):
    for k in (1, 2, 3, 7):
        assert close(out[number]["result"]["expression"], hs.parse(EXPRESSIONS[number]), x="1/8", z="1/5", k=k)


def test_series_with_an_order_includes_that_power(out):
    assert close(out[1]["result"]["terms"], "x + x**2 + x**3/3 - x**5/30")


def test_the_first_part_of_a_sum_is_its_term(out):
    """The index may be shifted, so the sums are compared."""
    ours = out[56]["result"]["expression"]
    assert close(f"Sum({ours}, (k, 0, oo))", hs.parse(f"Sum[{FIBONACCI}, {{k, 0, Infinity}}]"), x="1/8")


def test_psprint_shows_steps_until_nopsprint(out):
    assert [number for number in out if "steps" in out[number]][:2] == [38, 49]
    values = {s["subject"]["expression"]: s["value"] for s in out[38]["steps"] if s["text"] == "initial value"}
    assert evaluate(values["a(2)"]) == 1.5
