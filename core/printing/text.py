"""Python syntax with SymPy's names, which the parser reads back to an equal expression."""

from __future__ import annotations

from ..expr import HALF, Add, Call, Expr, I, Num, Pow, Symbol, Tuple
from ..limits import checkpoint
from .order import as_quotient, ordered_terms, power_function


def to_text(e: Expr) -> str:
    """e on one line."""
    if type(e) is Num:
        return str(e.value)
    if type(e) is Symbol:
        return e.name
    checkpoint()
    if type(e) is Call:
        return f"{e.head.name}({', '.join(map(to_text, e.args))})" if e.args else e.head.name
    if type(e) is Tuple:
        return f"({', '.join(map(to_text, e.args))}{',' * (len(e.args) == 1)})"
    if type(e) is Add:
        first, *rest = map(to_text, ordered_terms(e))
        return first + "".join(f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in rest)
    negative, above, below = as_quotient(e)
    text = "*".join(map(_factor, above)) or "1"
    if below:
        text += "/" + (_factor(below[0]) if len(below) == 1 else f"({'*'.join(map(_factor, below))})")
    return "-" * negative + text


def _factor(e: Expr) -> str:
    if type(e) is not Pow:
        return _atom(e)
    if e == I:
        return "I"
    if name := power_function(e):
        return f"{name}({to_text(e.exponent)})"
    return f"sqrt({to_text(e.base)})" if e.exponent == HALF else f"{_atom(e.base)}**{_atom(e.exponent)}"


def _atom(e: Expr) -> str:
    natural = type(e) is Num and e.value >= 0 and e.value.denominator == 1
    called = type(e) is Pow and (e.exponent == HALF or bool(power_function(e)))
    return to_text(e) if natural or called or type(e) in (Symbol, Call) else f"({to_text(e)})"
