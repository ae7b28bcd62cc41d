from decimal import Decimal
from fractions import Fraction

import gmpy2
import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import holoseries as hs
from holoseries.coercion import as_count, as_equation, as_expr, variable_of

x = hs.symbols("x")


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (3.5, "7/2"),
        (1 / 3, "1/3"),
        (-22 / 7, "-22/7"),
        (0.333, "333/1000"),
        (1e22, "10**22"),
        (0.0, "0"),
        (2.0**-30, "2**-30"),
        (3.141592653589793, "3141592653589793/10**15"),
        (float("-inf"), "-oo"),
        (0.5 - 2j, "1/2 - 2*I"),
        (Decimal("1.25E-3"), "1/800"),
        (Fraction(2, 6), "1/3"),
        (gmpy2.mpz(7), "7"),
        (gmpy2.mpq(1, 7), "1/7"),
        (gmpy2.mpfr("0.1"), "1/10"),
        (gmpy2.mpfr(gmpy2.mpq(1, 3), 200), "1/3"),
        (gmpy2.mpc(1, 0.25), "1 + I/4"),
        (mpmath.mpf(2) / 3, "2/3"),
        (np.int8(-5), "-5"),
        (np.uint64(2**63), "2**63"),
        (np.float64(0.1), "1/10"),
        (np.float32(0.1), "1/10"),
        (np.float32(1 / 3), "1/3"),
        (np.complex128(1j), "I"),
    ],
)
def test_numbers_become_exact(value, text):
    assert as_expr(value) == hs.parse(text)


def test_operators_take_numbers():
    assert x ** (1 / 3) + 0.5 * x + np.int64(2) * x - Fraction(1, 2) == hs.parse("x**(1/3) + 5*x/2 - 1/2")
    with pytest.raises(TypeError):
        x + "1"


@given(st.fractions(-1000, 1000, max_denominator=10_000))
def test_a_simple_fraction_survives_floating_point(fraction):
    assert as_expr(float(fraction)) == as_expr(fraction)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_float_keeps_its_value(value):
    exact = as_expr(value).value
    assert float(Fraction(int(exact.numerator), int(exact.denominator))) == pytest.approx(value, rel=5e-16, abs=0)


@pytest.mark.parametrize("value", [float("nan"), Decimal("NaN"), complex(1, float("inf")), True, None, [1], b"x"])
def test_other_values_are_refused(value):
    with pytest.raises(hs.DomainError):
        as_expr(value)


def test_variables_counts_and_equations():
    assert variable_of(None, hs.parse("Sum(x**k, (k, 0, oo))")) == x
    assert as_count(np.int32(4), "n") == 4
    assert as_equation("y' = y") == as_equation("y'(x) - y(x)")
    for call in (lambda: variable_of(None, hs.parse("x*y")), lambda: as_count(-1, "n"), lambda: hs.symbols("pi")):
        with pytest.raises(hs.DomainError):
            call()
