"""The peers' notations are translated faithfully. The texts are as Maxima and FriCAS print them."""

from contextlib import nullcontext

import pytest

from benchmarks.checker import verdict
from benchmarks.corpus import case_of
from benchmarks.systems import SYMPY, fricas, maxima, sympy_calls


@pytest.mark.parametrize(
    ("job", "f", "text"),
    [
        ("power_series", "atan(x)", "'sum(((-1)^i1*x^(2*i1+1))/(2*i1+1),i1,0,inf)"),
        ("power_series", "(1 + x)**a", "('sum(x^i6/beta((-i6)+a+1,i6+1),i6,1,inf))/(a+1)+1"),
        (
            "power_series",
            "asin(x)",
            "'sum((genfact(2*i7-1,i7,2)*x^(2*i7+1))/((2*i7+1)*genfact(2*i7,i7,2)),i7,0,inf)",
        ),
        ("power_series", "x/(exp(x) - 1)", "'sum(bern(i1)*x^i1/fact(i1),i1,0,inf)"),
        ("convert", "Sum(x**k/k**2, (k, 1, oo))", "li[2](x)"),
        ("convert", "Sum(x**k/factorial(k)**2, (k, 0, oo))", "bessel_i(0,2*sqrt(x))"),
        ("convert", "Sum((-1)**k*x**(k + 1)/factorial(k), (k, 0, oo))", "%e^-x*x"),
    ],
)
def test_maximas_answers(job, f, text):
    case = case_of(job, f)
    assert verdict(case, maxima.read(case, text)) == "right"


def test_maxima_gives_up():
    assert maxima.read(case_of("power_series", "exp(asin(x))"), "%powerseries(%e^asin(x),x,0)") is None
    case = case_of("convert", "Sum(x**k/k**2, (k, 1, oo))")
    assert verdict(case, maxima.read(case, "%f[3,2]([1,1,1],[2,2],x)*x")) == "unanswered"


def test_inputs():
    script = maxima.script("simplify_sum({f})", case_of("convert", "Sum(fibonacci(k)*(pi*x)**k, (k, 1, oo))"))
    assert "simplify_sum(('sum((fib(k)*(%pi*x)**k),(k),(1),(inf))))" in script.replace(" ", "")
    script = fricas.script("{f}", case_of("coefficients", "besselj(0, x)/sqrt(1 - x)"))
    assert "besselJ(0,x)/((1-x)^(1/2))" in script.replace(" ", "")


def test_fricas_equations():
    case = case_of("simple_de", "exp(a*x)*sin(b*x)")
    text = "(-1)*D(D(f(x),x::Symbol),x::Symbol)+(2*a*D(f(x),x::Symbol)+((-1)*b^2+(-1)*a^2)*f(x))"
    assert verdict(case, fricas.read(case, text)) == "right"
    case = case_of("guess", "binomial(2*n, n)/(n + 1)")
    assert verdict(case, fricas.read(case, "((-1)*n+(-2))*f(n+1)+(4*n+2)*f(n)")) == "right"


@pytest.mark.parametrize(
    "case",
    [
        case_of("power_series", "atan(x)"),  # by cases, of which the unused one divides by zero
        case_of("power_series", "exp(x)", x0="1"),
        case_of("simple_de", "x*sin(x)"),
        case_of("convert", "Sum(k*x**k, (k, 0, oo))"),  # with a condition of convergence
        case_of("coefficients", "tan(x)", count=8),
        case_of("solve_recurrence", ["-2", "1"], initial=["3"]),
    ],
    ids=lambda case: case["job"],
)
def test_each_call_of_sympy(case):
    for call in SYMPY.calls[case["job"]]:
        assert verdict(case, getattr(sympy_calls, call)(case, nullcontext())) == "right"
