"""Square-free and full factorisation of sparse polynomials over Q."""

from __future__ import annotations

from functools import lru_cache
from typing import TypeAlias

from gmpy2 import mpz

from . import sparse
from .factor_hensel import factor_multivariate
from .factor_zassenhaus import factor_square_free
from .gcd import content, gcd
from .sparse import Poly

Factors: TypeAlias = list[tuple[Poly, int]]


def _main_variable(a: Poly) -> int:
    return min(sparse.variables(sparse.support(a)), key=lambda i: sparse.degree(a, i))


def square_free(a: Poly) -> tuple[mpz, Factors]:
    """An integer and pairwise coprime, primitive, square-free factors with their multiplicities (Yun)."""
    low = sparse.monomial_content(a)
    found = [(sparse.variable(i), e) for i, e in sparse.exponents(low)]
    rest = sparse.primitive(sparse.divide(a, {low: 1}))
    unit = sparse.leading(a) // sparse.leading(rest)
    while not sparse.is_constant(rest):
        i = _main_variable(rest)
        inner = content(rest, i)
        c = sparse.divide(rest, inner)
        d, multiplicity, rest = sparse.derivative(c, i), 0, inner
        while not sparse.is_constant(c):
            part = gcd(c, d)
            if multiplicity and not sparse.is_constant(part):
                found.append((part, multiplicity))
            c = sparse.divide(c, part)
            d, multiplicity = sparse.sub(sparse.divide(d, part), sparse.derivative(c, i)), multiplicity + 1
    return unit, found


def factor(a: Poly) -> tuple[mpz, Factors]:
    """An integer and the primitive irreducible factors, with positive leading coefficients, smallest first."""
    if max(map(sparse.total_degree, a)) == 1:
        linear = sparse.primitive(a)
        return sparse.leading(a) // sparse.leading(linear), [(linear, 1)]
    unit, found = (_factor if len(a) <= 64 else _factor.__wrapped__)(tuple(sorted(a.items())))
    return unit, list(found)


@lru_cache(maxsize=512)
def _factor(terms: tuple[tuple[int, mpz], ...]) -> tuple[mpz, Factors]:
    unit, parts = square_free(dict(terms))
    found = [(g, multiplicity) for part, multiplicity in parts for g in _irreducible_factors(part)]
    return unit, sorted(found, key=lambda pair: (max(pair[0]), len(pair[0]), sorted(pair[0].items())))


def _irreducible_factors(a: Poly) -> list[Poly]:
    used = sparse.variables(sparse.support(a))
    if len(used) == 1:
        return factor_square_free(a, used[0])
    for i in used:
        if not sparse.is_constant(inner := content(a, i)):
            return _irreducible_factors(inner) + _irreducible_factors(sparse.divide(a, inner))
    main = _main_variable(a)
    return [a] if sparse.degree(a, main) == 1 else factor_multivariate(a, main)
