"""Fraction-free Gaussian elimination (Bareiss) over an integral domain: plain functions on lists of rows."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from gmpy2 import divexact

from ..core.limits import checkpoint
from ..poly import sparse


class Ring(NamedTuple):
    """The operations of a domain whose zero is false. `size` steers the choice of pivots."""

    zero: Any
    one: Any
    mul: Callable[[Any, Any], Any]
    sub: Callable[[Any, Any], Any]
    divide: Callable[[Any, Any], Any]
    size: Callable[[Any], int]


INTEGERS = Ring(0, 1, operator.mul, operator.sub, divexact, lambda n: n.bit_length())
POLYNOMIALS = Ring({}, sparse.ONE, sparse.mul, sparse.sub, sparse.divide, len)


def solve_square(ring: Ring, matrix: Sequence[Sequence[Any]]) -> tuple[Any, list[list[Any]]]:
    """For n rows [A | B] with a regular A: d = +-det(A), and for each column b of B the x with A*x = d*b.

    A row with a zero under the pivot is left alone and remembers its last divisor, which keeps sparse matrices cheap.
    """
    zero, one, mul, sub, divide, size = ring
    n = len(matrix)
    waiting = [(list(row), one) for row in matrix]
    done: list[tuple[int, list[Any]]] = []
    columns, previous = list(range(n)), one
    while waiting:
        filled = {j: sum(1 for row, _ in waiting if row[j]) for j in columns}
        _, _, i, column = min(
            (filled[j] > 1, size(row[j]) * filled[j], i, j)
            for i, (row, _) in enumerate(waiting)
            for j in columns
            if row[j]
        )
        top, divisor = waiting.pop(i)
        if divisor is not previous:
            top = [divide(mul(x, previous), divisor) for x in top]
        columns.remove(column)
        previous = top[column]
        for i, (row, divisor) in enumerate(waiting):
            if factor := row[column]:
                checkpoint()
                row = [
                    divide(sub(mul(previous, x), mul(factor, y)), divisor) if j != column and (x or y) else zero
                    for j, (x, y) in enumerate(zip(row, top))
                ]
                waiting[i] = row, previous
        done.append((column, top))
    solutions = []
    for b in range(n, len(matrix[0])):
        x = [zero] * n
        x[done[-1][0]] = done[-1][1][b]
        for column, row in reversed(done[:-1]):
            checkpoint()
            value = mul(previous, row[b])
            for entry, known in zip(row, x):
                if entry and known:
                    value = sub(value, mul(entry, known))
            x[column] = divide(value, row[column])
        solutions.append(x)
    return previous, solutions
