"""From what users pass to expressions."""

from __future__ import annotations

from numbers import Rational
from typing import Any

from gmpy2 import mpq

from .core.errors import DomainError
from .core.expr import Expr, Symbol, num
from .core.substitution import sorted_symbols
from .core.syntax.parser import parse


def as_operand(value: Any) -> Expr | None:
    """The expression of a number, or None for what arithmetic on expressions does not take."""
    if isinstance(value, Expr):
        return value
    if isinstance(value, Rational) and not isinstance(value, bool):
        return num(mpq(int(value.numerator), int(value.denominator)))
    return None


def as_expr(value: Any) -> Expr:
    """Text, an expression or a number, as an expression."""
    result = parse(value) if isinstance(value, str) else as_operand(value)
    if result is None:
        raise DomainError(f"expected text, an expression or a number, not {type(value).__name__}")
    return result


def as_symbol(value: Any) -> Symbol:
    """A variable, given by its name or as a symbol."""
    result = as_expr(value)
    if type(result) is not Symbol:
        raise DomainError(f"{result} cannot be a variable")
    return result


def variable_of(given: Any, *exprs: Expr) -> Symbol:
    """The variable that was given, or else the only symbol in the expressions."""
    if given is not None:
        return as_symbol(given)
    candidates = sorted_symbols({symbol for e in exprs for symbol in e.free_symbols})
    if not candidates:
        raise DomainError("the input has no variable; name one")
    if len(candidates) > 1:
        raise DomainError(f"the input has several symbols ({', '.join(map(str, candidates))}); name the variable")
    return candidates[0]


def as_count(value: Any, what: str) -> int:
    """An integer that is not negative."""
    number = as_operand(value)
    if number is None or number.key[0] != 0 or number.key[1].denominator != 1 or number.key[1] < 0:
        raise DomainError(f"{what} must be an integer that is not negative, not {value!r}")
    return int(number.key[1])
