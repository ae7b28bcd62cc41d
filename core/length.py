"""The measure by which the shorter of two equal expressions is chosen."""

from __future__ import annotations

from gmpy2 import mpq

from .expr import Add, Expr, Mul, Num, Pow, Tuple, coefficient_and_rest


def operations(e: Expr) -> int:
    """About how many operators and calls it takes to write e."""
    if type(e) is Num:
        return int(e.value.denominator != 1)
    inner = sum(map(operations, e.args))
    if type(e) is Mul:
        coefficient = coefficient_and_rest(e)[0]
        has_unwritten_one = abs(coefficient.numerator) == 1 and coefficient != 1  # as in -x and x/2
        return inner + len(e.args) - (2 if has_unwritten_one else 1)
    if type(e) is Pow:
        if e.exponent == -1:  # the product counts the division
            return operations(e.base)
        return operations(e.base) + 1 if e.exponent in (mpq(1, 2), mpq(-1, 2)) else inner + 1
    if type(e) is Add:
        return inner + len(e.args) - 1
    return inner + 1 if e.args and type(e) is not Tuple else inner
