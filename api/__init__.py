"""Exact power series with a formula for the k-th coefficient, and closed forms from series."""

from . import special as _special  # noqa: F401  (registers the table)
from .core.errors import DomainError, HoloseriesError, LimitExceeded, NoClosedForm, NotHolonomic, ParseError, Undecided
from .core.expr import Expr, I
from .core.limits import time_limit
from .expressions import parse, symbols

__all__ = [
    "DomainError",
    "Expr",
    "HoloseriesError",
    "I",
    "LimitExceeded",
    "NoClosedForm",
    "NotHolonomic",
    "ParseError",
    "Undecided",
    "parse",
    "symbols",
    "time_limit",
]
