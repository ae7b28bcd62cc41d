"""Polynomial relations among power series modulo a prime, by the order bases of Beckermann and Labahn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import mul

from ..core.limits import checkpoint

Stream = Sequence[Sequence[int]]  # for each exponent from 0 on, its coefficient in each of the series


def conditions(streams: Sequence[Stream], width: int, degree: int) -> Iterator[tuple[int, int, list[int]]]:
    """The linear conditions on a relation, by rising exponent: the stream's number, the exponent and the weights."""
    windows: list[list[int]] = [[0] * (width * (degree + 1)) for _ in streams]
    for exponent, columns in enumerate(zip(*streams)):
        for s, column in enumerate(columns):
            windows[s] = [*column[:width], *windows[s][:-width]]
            yield s, exponent, windows[s]


def least_relation(streams: Sequence[Stream], width: int, degree: int, p: int) -> list[int] | None:
    """Polynomials of least degree, at most `degree`, that combine the first `width` series of every stream to zero.

    Entry j*width + i of the result is the coefficient of x**j in polynomial i. None if there are none.
    """
    basis = [[int(i == j) for j in range(width)] for i in range(width)]
    for _, _, weights in conditions(streams, width, degree):
        checkpoint()
        residuals = [(i, r) for i, row in enumerate(basis) if (r := sum(map(mul, row, weights)) % p)]
        if not residuals:
            continue
        chosen, residual = min(residuals, key=lambda pair: len(basis[pair[0]]))
        pivot, inverse = basis[chosen], pow(residual, -1, p)
        for i, r in residuals:
            if i != chosen:
                factor = r * inverse % p
                basis[i][: len(pivot)] = [(a - factor * b) % p for a, b in zip(basis[i], pivot)]
        basis[chosen] = [0] * width + pivot
        if len(basis[chosen]) > len(weights):  # a row is never reduced by one of higher degree, so this one can go
            del basis[chosen]
            if not basis:
                return None
    return min(basis, key=len)
