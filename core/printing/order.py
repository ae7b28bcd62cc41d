"""The order in which every printer writes terms and factors."""

from __future__ import annotations

from typing import Any, NamedTuple

from gmpy2 import mpq

from ..expr import (
    Add,
    Call,
    Expr,
    I,
    Mul,
    Num,
    Pow,
    Symbol,
    base_and_exponent,
    coefficient_and_rest,
    distribute,
    factors_of,
    num,
    power,
    terms_of,
)

_VARIABLES = "xzytwuq"  # sums in these run upward like a series; sums in other letters downward like a polynomial


class Quotient(NamedTuple):
    """A product as it is written: a sign, and the factors above and below the line."""

    negative: bool
    above: list[Expr]
    below: list[Expr]


def is_negative(e: Expr) -> bool:
    """Whether e is written with a leading minus sign."""
    first = factors_of(e)[0]
    return type(first) is Num and bool(first.value < 0)


def power_function(e: Expr) -> str:
    """The function by which this power is written (`exp`), if any."""
    return e.base.head.power_name if type(e) is Pow and type(e.base) is Call else ""


def as_quotient(e: Expr) -> Quotient:
    """Factors with a negative exponent go below the line; numbers come first and sums over an index last."""
    coefficient, rest = coefficient_and_rest(e)
    above: list[Expr] = [num(abs(coefficient.numerator))] if abs(coefficient.numerator) != 1 else []
    below: list[Expr] = [num(coefficient.denominator)] if coefficient.denominator != 1 else []
    for factor in sorted(factors_of(rest), key=_factor_rank) if rest != 1 else ():
        base, exponent = base_and_exponent(factor)
        if all(map(is_negative, terms_of(exponent))) and not power_function(factor) and base != 0:
            below.append(power(base, distribute(-exponent)))
        else:
            above.append(factor)
    return Quotient(coefficient < 0, above, below)


def _factor_rank(e: Expr) -> tuple[Any, ...]:
    base = base_and_exponent(e)[0]
    if type(base) is Call and base.head.binds:
        rank = 9
    elif type(base) is Num:
        rank = 2 if e == I else 1 if e.free_symbols else 0
    elif not e.free_symbols:
        rank = 2
    elif power_function(e):
        rank = 6
    elif type(base) is Call:
        rank = 7
    else:
        rank = 3 if type(base) is Symbol else 5 if type(e) is Pow and e.exponent.free_symbols else 4
    return rank, base.size, base.key


def _degree(e: Expr, variable: Symbol | None) -> mpq:
    if type(e) is Symbol:
        return int(variable is None or e == variable)
    if type(e) is Pow:
        whole = terms_of(e.exponent)[0]
        return _degree(e.base, variable) * whole.value if type(whole) is Num else 0
    if type(e) is Mul:
        return sum(_degree(factor, variable) for factor in e.args)
    return max(_degree(term, variable) for term in e.args) if type(e) is Add else 0


def ordered_terms(e: Add) -> list[Expr]:
    """The terms by degree, infinite sums last, and with a positive one first where two can swap."""
    variable = next((v for v in map(Symbol, _VARIABLES) if v in e.free_symbols), None)
    degrees = {term: _degree(term, variable) for term in e.args}
    upward = variable is not None and max(degrees.values()) >= -min(degrees.values())

    def rank(term: Expr) -> tuple[Any, ...]:
        binder = any(type(f) is Call and f.head.binds for f in factors_of(term))
        rest = coefficient_and_rest(term)[1]
        number = type(term) is Num and variable is None and bool(e.free_symbols)
        varies = variable in term.free_symbols
        return binder, degrees[term] if upward else -degrees[term], I in factors_of(term), number, varies, rest.key

    terms = sorted(e.args, key=rank)
    if is_negative(terms[0]) and not is_negative(terms[-1]) and (len(terms) == 2 or variable is None):
        terms.insert(0, terms.pop(next(i for i, term in enumerate(terms) if not is_negative(term))))
    return terms
