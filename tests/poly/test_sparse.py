import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st
from polynomials import polynomials, value_at

from holoseries import LimitExceeded
from holoseries.poly import dense, sparse

rationals = st.lists(st.fractions(-50, 50, max_denominator=9).map(mpq), max_size=30).map(dense.trimmed)


@given(polynomials(), polynomials(), polynomials())
def test_ring_laws(a, b, c):
    assert sparse.mul(a, b) == sparse.mul(b, a)
    assert sparse.mul(sparse.mul(a, b), c) == sparse.mul(a, sparse.mul(b, c))
    assert sparse.mul(a, sparse.add(b, c)) == sparse.add(sparse.mul(a, b), sparse.mul(a, c))
    assert sparse.sub(sparse.add(a, b), b) == a


@given(polynomials(terms=8), st.integers(0, 7))
def test_large_products_agree_with_their_values(a, n):
    point = (10**9 + 7, -998244353, 12345)
    assert value_at(sparse.power(a, n), point) == value_at(a, point) ** n


@given(polynomials(), polynomials(nonzero=True))
def test_exact_division(a, b):
    assert sparse.quotient(sparse.mul(a, b), b) == a
    if not sparse.is_constant(b):
        assert sparse.quotient(sparse.add(sparse.mul(a, b), sparse.ONE), b) is None


def test_exponents_never_overflow_into_the_next_variable():
    a = sparse.variable(0, 300_000)
    with pytest.raises(LimitExceeded):
        sparse.mul(a, a)


@given(rationals, rationals)
def test_dense_product_and_division(a, b):
    x = mpq(17, 5)
    assert dense.evaluate(dense.mul(a, b), x) == dense.evaluate(a, x) * dense.evaluate(b, x)
    assert dense.evaluate(dense.shift(a, 3), x) == dense.evaluate(a, x + 3)
    if b:
        quotient, rest = dense.divide(a, b)
        assert dense.add(dense.mul(quotient, b), rest) == a
        assert len(rest) < len(b)


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=5))
def test_power_sums(roots):
    a = dense.product([mpq(-r), mpq(1)] for r in roots)
    assert dense.power_sums(a, 9) == [sum(r**m for r in roots) for m in range(9)]
