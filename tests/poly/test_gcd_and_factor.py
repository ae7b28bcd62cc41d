from math import prod

from gmpy2 import mpz
from hypothesis import given, settings
from hypothesis import strategies as st
from polynomials import polynomials, value_at

from holoseries.poly import gcd as chooser
from holoseries.poly import sparse
from holoseries.poly.factor import factor, square_free
from holoseries.poly.gcd import gcd
from holoseries.poly.resultant import resultant

nonzero = polynomials(nonzero=True)


@given(nonzero, nonzero, nonzero)
def test_gcd_is_greatest(a, b, c):
    ac, bc = sparse.mul(a, c), sparse.mul(b, c)
    g = gcd(ac, bc)
    assert sparse.leading(g) > 0
    assert sparse.quotient(g, c)
    assert gcd(sparse.quotient(ac, g), sparse.quotient(bc, g)) == sparse.ONE


@given(nonzero, nonzero, polynomials(nonzero=True, height=10**30))
def test_zippel_agrees_with_the_heuristic(a, b, c):
    ac, bc = sparse.primitive(sparse.mul(a, c)), sparse.primitive(sparse.mul(b, c))
    assert chooser._modular_gcd(ac, bc, 0) == gcd(ac, bc)


@settings(max_examples=12)
@given(*[polynomials(variables=12, degree=4, terms=8, nonzero=True)] * 2)
def test_gcd_with_many_variables(a, c):
    assert gcd(sparse.mul(a, c), sparse.mul(sparse.add(sparse.mul(a, a), sparse.ONE), c)) in (c, sparse.neg(c))


def expand(unit, factors):
    return sparse.scale(sparse.product(sparse.power(g, m) for g, m in factors), unit)


@given(st.lists(st.one_of(polynomials(1, 6, nonzero=True), polynomials(3, 2, 4, nonzero=True)), min_size=1, max_size=3))
def test_factorisation_is_multiplicative(parts):
    whole = sparse.product([*parts, parts[0]])
    unit, factors = factor(whole)
    assert expand(unit, factors) == whole == expand(*square_free(whole))
    assert sum(m for _, m in factors) == sum(m for part in [*parts, parts[0]] for _, m in factor(part)[1])
    assert all(g == sparse.primitive(g) for g, _ in factors)


def test_classical_factorisations():
    assert len(factor(sparse.from_integers([-1] + [0] * 59 + [1], 0))[1]) == 12  # one for each divisor of 60
    swinnerton_dyer = sparse.from_integers([576, 0, -960, 0, 352, 0, -40, 0, 1], 0)
    assert factor(swinnerton_dyer) == (1, [(swinnerton_dyer, 1)])


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=4), polynomials(2, 4, nonzero=True))
def test_resultant_is_the_product_over_the_roots(roots, g):
    f = sparse.product(sparse.from_integers([-r, 1], 0) for r in roots)
    y = mpz(10**6 + 3)
    assert value_at(resultant(f, g, 0), (0, y)) == prod(value_at(g, (r, y)) for r in roots)
