"""Bernoulli and Euler numbers, each on its own, by rounding an Euler product (Chowla and Hartung)."""

from __future__ import annotations

from functools import lru_cache

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from ..core.limits import checkpoint, require_at_most
from ..core.numeric import working_precision

MAX_INDEX = 10_000


def _rounded(factor: mpq, s: int, last_prime: int, alternating: bool) -> mpz:
    """The integer factor*L(s)/pi**s, where L is Riemann's zeta or, if alternating, Dirichlet's beta function."""
    with working_precision(factor.numerator.bit_length() + 64):
        value, p = mpfr(factor) / gmpy2.const_pi() ** s, mpz(2)
        while p <= last_prime:
            checkpoint()
            character = (0, 1, 0, -1)[p % 4] if alternating else 1
            value += character * value / (p**s - character)
            p = gmpy2.next_prime(p)
        return mpz(gmpy2.rint(value))


@lru_cache(maxsize=1024)
def bernoulli_number(n: int) -> mpq:
    """B(n), with B(1) = 1/2. The multiple 2*(2**n - 1)*B(n) is an integer, a Genocchi number."""
    if n < 2 or n % 2:
        return mpq(1, n + 1) if n < 2 else mpq(0)
    require_at_most(n, MAX_INDEX, "the index of a Bernoulli number")
    denominator = 2 * (mpz(2) ** n - 1)
    numerator = _rounded(mpq(denominator * gmpy2.fac(n), 2 ** (n - 1)), n, n // 4 + 20, False)
    return mpq(numerator if n % 4 else -numerator, denominator)


@lru_cache(maxsize=1024)
def euler_number(n: int) -> mpz:
    """E(n), the n-th derivative of sech at 0."""
    if n % 2 or not n:
        return mpz(not n)
    require_at_most(n, MAX_INDEX, "the index of an Euler number")
    size = _rounded(mpq(gmpy2.fac(n) << n + 2), n + 1, n // 2 + 20, True)
    return -size if n % 4 else size
