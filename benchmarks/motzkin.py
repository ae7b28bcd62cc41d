"""A yardstick: one Motzkin number from (n + 2) M(n) = (2n + 1) M(n - 1) + 3(n - 1) M(n - 2), with gmpy2 alone."""

from gmpy2 import divexact, mpz

from .worker import Clock

_LEAF = 32  # so many steps are taken one by one, on Python's integers


def _product(low: int, high: int) -> tuple[mpz, ...]:
    """The matrix (a, b; c, d)/q of the steps n = low, ..., high - 1."""
    if high - low <= _LEAF:
        a, b, c, d, q = 1, 0, 0, 1, 1
        for n in range(low, high):
            u, v, w = 2 * n + 1, 3 * n - 3, n + 2
            a, b, c, d, q = u * a + v * c, u * b + v * d, w * a, w * b, w * q
        return mpz(a), mpz(b), mpz(c), mpz(d), mpz(q)
    middle = (low + high) // 2
    (a, b, c, d, q), (e, f, g, h, r) = _product(middle, high), _product(low, middle)
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h, q * r


def _pair(n: int) -> tuple[mpz, mpz]:
    """M(n) and M(n - 1). The largest products are of a matrix and these integers, never of two matrices."""
    if n == 1:
        return mpz(1), mpz(1)
    (x, y), (a, b, c, d, q) = _pair(n // 2), _product(n // 2 + 1, n + 1)
    return divexact(a * x + b * y, q), divexact(c * x + d * y, q)


def motzkin(n: int) -> mpz:
    return _pair(n)[0] if n else mpz(1)


def digest(case: dict, clock: Clock) -> dict:
    with clock:
        value = motzkin(case["index"])
    return {"hashes": [[hash(value), 1]]}
