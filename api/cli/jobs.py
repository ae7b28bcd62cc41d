"""The subcommands that give one answer: from their options to a call of the library."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable

from ..coercion import as_expr
from ..formal_series import power_series
from ..steps import Steps
from .answers import truncation
from .console import Answer


def _series(options: Namespace) -> Answer:
    series = power_series(options.function, options.var, options.at, side=options.side)
    result = series if options.terms is None else truncation(series, as_expr(options.terms))
    return Answer(result, series.steps if options.steps else Steps())


JOBS: dict[str, Callable[[Namespace], Answer]] = {"series": _series}
