"""The order in which every printer writes terms and factors."""

from __future__ import annotations

from typing import Any, NamedTuple

from gmpy2 import mpq

from ..expr import (
    ZERO,
    Add,
    Call,
    Expr,
    I,
    Mul,
    Num,
    Pow,
    Symbol,
    add,
    base_and_exponent,
    coefficient_and_rest,
    distribute,
    factors_of,
    is_negative,
    mul,
    num,
    power,
    terms_of,
)
from ..heads import Unknown
from ..limits import checkpoint

# Sums in these letters run upward like a series; sums in other letters run downward like a polynomial.
_VARIABLES = tuple(map(Symbol, "xzytwuq"))


class Quotient(NamedTuple):
    """A product as it is written: a sign, and the factors above and below the line."""

    negative: bool
    above: list[Expr]
    below: list[Expr]


def is_binder(e: Expr) -> bool:
    return type(e) is Call and e.head.binds


def is_unknown(e: Expr) -> bool:
    return type(e) is Call and isinstance(e.head, Unknown)


def power_function(e: Expr) -> str:
    """The function by which this power is written (`exp`), if any."""
    return e.base.head.power_name if type(e) is Pow and type(e.base) is Call else ""


def as_quotient(e: Expr) -> Quotient:
    """Factors with a negative exponent go below the line; numbers come first and sums over an index last."""
    coefficient, rest = coefficient_and_rest(e)
    above: list[Expr] = [num(abs(coefficient.numerator))] if abs(coefficient.numerator) != 1 else []
    below: list[Expr] = [num(coefficient.denominator)] if coefficient.denominator != 1 else []
    factors = factors_of(rest) if rest != 1 else ()
    in_calls = {s for factor in factors if type(base_and_exponent(factor)[0]) is Call for s in factor.free_symbols}
    for factor in sorted(factors, key=lambda factor: _factor_rank(factor, in_calls)):
        base, exponent = base_and_exponent(factor)
        if (
            base == -1
            and exponent.free_symbols
            and max(coefficient_and_rest(t)[0].denominator for t in terms_of(exponent)) == 2
        ):
            above.append(Pow((I, distribute(2 * exponent))))
        elif all(map(is_negative, terms_of(exponent))) and not power_function(factor) and base != 0:
            below.append(power(base, distribute(-exponent)))
        else:
            above.append(factor)
    return Quotient(coefficient < 0, above, below)


def _factor_rank(e: Expr, in_calls: set[Symbol]) -> tuple[Any, ...]:
    base, exponent = base_and_exponent(e)
    if is_binder(base) or is_unknown(base):
        rank = 10 if is_binder(base) else 9
    elif type(base) is Num and e != I:
        rank = 1 if e.free_symbols else 0
    elif not e.free_symbols:
        rank = 2
    elif type(base) is Call:
        rank = 6 if power_function(e) else 7
    elif not exponent.free_symbols:
        rank = 3 if type(base) is Symbol else 4
    elif not base.free_symbols:
        rank = 1
    elif base.free_symbols.isdisjoint(in_calls) and not base.free_symbols.isdisjoint(_VARIABLES):
        rank = 8  # the power in a term of a series follows its coefficient
    else:
        rank = 3 if type(base) is Symbol else 5
    if rank == 4 and base.free_symbols.isdisjoint(_VARIABLES):
        rank = 3  # parameters stand before the variable: a*(a - 1)*x
    offset = abs(base.args[0].value) if type(base) is Add and type(base.args[0]) is Num else 0
    return rank, base in _VARIABLES, base.size, offset, base.key


def _degree(e: Expr, variable: Symbol | None) -> mpq:
    """The degree in the variable, or in all symbols; calls and symbolic parts of exponents count for nothing."""
    if type(e) is Symbol:
        return int(variable is None or e == variable)
    if type(e) is Pow:
        whole = terms_of(e.exponent)[0]
        return _degree(e.base, variable) * whole.value if type(whole) is Num else 0
    if type(e) is Mul:
        return sum([_degree(factor, variable) for factor in e.args])
    return max([_degree(term, variable) for term in e.args]) if type(e) is Add else 0


def _place_in_equation(term: Expr) -> tuple[Any, ...]:
    """Higher derivatives and shifts come first, and terms without the unknown last."""
    for factor in factors_of(term):
        if type(factor) is Call and isinstance(factor.head, Unknown):
            shift = terms_of(factor.args[0])[0]
            return 0, factor.head.letter, -factor.head.order, -shift.value if type(shift) is Num else 0
    return (1,)


def _height(term: Expr) -> Any:
    coefficient = coefficient_and_rest(term)[0]
    return abs(coefficient.numerator) * coefficient.denominator


def _runs_upward(degrees: dict[Expr, mpq]) -> bool:
    """Whether these are terms of a series at a finite point, rather than at infinity.

    With powers of both signs, the end with the simpler coefficient is taken for the start of the series.
    """
    low, high = min(degrees.values()), max(degrees.values())
    if low >= 0 or high < 0:
        return bool(low >= 0)
    first, last = (min(_height(term) for term in degrees if degrees[term] == end) for end in (low, high))
    if not high and any(not degrees[term] and type(term) is not Num for term in degrees):
        return False
    return bool(first < last or (first == last and high > -low))


def _around_centre(e: Add, x: Symbol) -> tuple[Expr, ...]:
    """The terms, with c*(x - x0) made whole again in a series in x - x0; sums keep it multiplied out."""
    linear, powers, centres = [], 0, []
    arguments: list[Expr] = []
    for term in e.args:
        varying = [factor for factor in factors_of(term) if x in factor.free_symbols]
        if varying == [x] and coefficient_and_rest(term)[1] == x:
            linear.append(term)
            continue
        for base, exponent in map(base_and_exponent, varying):
            if type(base) is Add and type(exponent) is Num:
                powers += 1
                if base not in centres:
                    centres.append(base)
            elif type(base) is not Call or base.head.power_name or len(centres) > 1:
                return e.args
            elif not base.head.binds:
                arguments += base.args
    if not linear or len(centres) != 1 or x in add(centres[0], -x).free_symbols:
        return e.args
    if any(argument != centres[0] and add(argument, centres[0]) != 0 for argument in arguments):
        return e.args
    whole = mul(num(coefficient_and_rest(linear[0])[0]), centres[0])
    rest = terms_of(add(e, -whole))
    longest = len(e.args) if powers > 1 else len(e.args) - 1
    return (whole, *rest) if ZERO not in rest and len(rest) <= longest else e.args


def ordered_terms(e: Add) -> list[Expr]:
    """The terms as a textbook orders them. One of them may be a sum itself, which is written in brackets."""
    variable = next((v for v in _VARIABLES if v in e.free_symbols), None)
    terms = list(e.args if variable is None else _around_centre(e, variable))
    degrees = {term: _degree(term, variable) for term in terms}
    upward = variable is not None and _runs_upward(degrees)

    def main_rank(term: Expr) -> tuple[Any, ...]:
        checkpoint()
        return _place_in_equation(term), any(map(is_binder, factors_of(term))), degrees[term] * (1 if upward else -1)

    def tie_rank(term: Expr) -> tuple[Any, ...]:
        checkpoint()
        rest = coefficient_and_rest(term)[1]
        factors = factors_of(rest)
        letters = [(base.key, -_degree(f, None)) for f in factors if type(base := base_and_exponent(f)[0]) is Symbol]
        return (
            I in factors,
            variable in term.free_symbols if variable else bool(e.free_symbols) and not term.free_symbols,
            0 if variable is None else _degree(term, None) * (1 if upward else -1),
            [*sorted(letters), ((9,), 0)],
            rest.size,
            rest.key,
        )

    ranks = {term: main_rank(term) for term in terms}
    if len(set(ranks.values())) < len(terms):
        terms.sort(key=tie_rank)
    terms.sort(key=ranks.__getitem__)
    if not is_negative(terms[0]) or _place_in_equation(terms[0])[0] == 0:
        return terms
    return _positive_first(terms, degrees, variable is not None)


def _positive_first(terms: list[Expr], degrees: dict[Expr, mpq], is_series: bool) -> list[Expr]:
    """Avoid a leading minus sign where that does not disturb the order of a series."""
    positive = [term for term in terms if not is_negative(term) and not any(map(is_binder, factors_of(term)))]
    if not positive:
        return terms
    if degrees[positive[0]] == degrees[terms[0]]:
        return [positive[0], *[term for term in terms if term is not positive[0]]]
    if positive[-1] is not terms[-1]:
        return terms
    if is_series:
        integral = all(coefficient_and_rest(term)[0].denominator == 1 for term in terms)
        quadratic = integral and [degrees[term] for term in terms] == [0, 1, 2]
        if not (quadratic or (len(terms) == 2 and (integral or not degrees[terms[0]]))):
            return terms
    return terms[::-1] if is_series else [terms[-1], *sorted(terms[:-1], key=degrees.__getitem__)]


def signed_sum(terms: list[str]) -> str:
    """Written terms on one line, each after its own sign."""
    return terms[0] + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in terms[1:])
