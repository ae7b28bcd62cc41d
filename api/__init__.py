"""Exact power series with a formula for the k-th coefficient, and closed forms from series."""

from . import special as _special  # noqa: F401  (registers the table)
from .core.errors import DomainError, HoloseriesError, LimitExceeded, NoClosedForm, NotHolonomic, ParseError, Undecided
from .core.expr import Expr, I
from .core.limits import time_limit
from .differential import de_to_re, simple_de, simple_re
from .equations import DifferentialEquation, Recurrence
from .expressions import parse, symbols
from .formal_series import FormalSeries, power_series
from .generating import *  # noqa: F403
from .proofs import *  # noqa: F403
from .recursion import *  # noqa: F403
from .sequences import *  # noqa: F403
from .user_functions import *  # noqa: F403

__all__ = [
    "DifferentialEquation",
    "DomainError",
    "Expr",
    "FormalSeries",
    "HoloseriesError",
    "I",
    "LimitExceeded",
    "NoClosedForm",
    "NotHolonomic",
    "ParseError",
    "Recurrence",
    "Undecided",
    "de_to_re",
    "parse",
    "power_series",
    "simple_de",
    "simple_re",
    "symbols",
    "time_limit",
]
