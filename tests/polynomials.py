"""Hypothesis strategies for sparse polynomials."""

from gmpy2 import mpz
from hypothesis import strategies as st

from holoseries.poly import sparse


def polynomials(variables=3, degree=3, terms=5, height=20, nonzero=False):
    exponents = st.lists(st.integers(0, degree), min_size=variables, max_size=variables)
    keys = exponents.map(lambda es: sum(e << (i * sparse.BITS) for i, e in enumerate(es)))
    coefficients = st.integers(-height, height).filter(bool).map(mpz)
    return st.dictionaries(keys, coefficients, min_size=int(nonzero), max_size=terms)


def value_at(a, point):
    total = 0
    for key, c in a.items():
        for i, e in sparse.exponents(key):
            c *= point[i] ** e
        total += c
    return total
