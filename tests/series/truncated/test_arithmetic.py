"""Laws of power series, at lengths on both sides of the switch to Newton's iteration."""

from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from holoseries.poly import dense
from holoseries.series.truncated import arithmetic
from holoseries.series.truncated.puiseux import Puiseux

coefficients = st.integers(-3, 3).filter(bool).map(mpq)
tails = st.sampled_from([1, 5, 60]).flatmap(lambda n: st.lists(coefficients, min_size=n, max_size=n))


@settings(max_examples=20)
@given(tails)
def test_functions_undo_each_other(tail):
    n, unit, small = len(tail) + 1, [mpq(1), *tail], [mpq(0), *tail]
    assert dense.mul(unit, arithmetic.inverse(unit, n), n) == [1]
    assert arithmetic.exp(arithmetic.log(unit, n), n) == unit
    assert arithmetic.power(arithmetic.power(unit, mpq(2, 3), n), mpq(3, 2), n) == unit
    cosine, sine = arithmetic.cos_sin(small, n)
    assert dense.add(dense.mul(cosine, cosine, n), dense.mul(sine, sine, n)) == [1]
    geometric = arithmetic.compose(lambda m: [mpq(1)] * m, small, n)
    assert geometric == arithmetic.inverse(dense.sub([mpq(1)], small), n)


exponents = st.fractions(-2, 3, max_denominator=3).map(mpq)
sums = st.lists(st.tuples(exponents, coefficients), max_size=4)


@given(sums, sums, exponents, exponents)
def test_a_truncated_product_is_right_as_far_as_it_claims(a, b, order_a, order_b):
    product = Puiseux.from_terms(a, order_a) * Puiseux.from_terms(b, order_b)
    exact = Puiseux.from_terms([(e + f, c * d) for e, c in a for f, d in b], product.order)
    assert list(product.terms()) == list(exact.terms())
