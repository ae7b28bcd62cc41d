"""The limits on size and time. Long loops call `checkpoint`."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

from .errors import DomainError, LimitExceeded

MAX_TEXT = 10_000_000  # characters of input
MAX_TOKENS = 2_000_000  # names, numbers and signs of input
MAX_DEPTH = 100  # levels of an expression tree
MAX_NODES = 5_000_000  # nodes of an expression tree
MAX_BITS = 1 << 25  # of a number that a power or a factorial makes
MAX_SERIES_BITS = 1 << 31  # of all the coefficients of a series or sequence that is written out
MAX_DEGREE = 100_000  # of a polynomial in one variable
MAX_MONOMIALS = 500_000  # of a polynomial
MAX_ORDER = 500  # of an equation that is searched for
MAX_TERMS = 1_000_000  # of a series, sum or product that is written out

_MANY = 40
Item = TypeVar("Item")

_deadline: ContextVar[tuple[float, float] | None] = ContextVar("deadline", default=None)


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Raise `LimitExceeded` inside any computation of this thread that runs past `seconds` from now."""
    if isinstance(seconds, bool) or not isinstance(seconds, (int, float)) or not seconds >= 0:
        raise DomainError(f"a time limit is a number of seconds, not {seconds!r}")
    inner, outer = (monotonic() + seconds, seconds), _deadline.get()
    token = _deadline.set(inner if outer is None else min(inner, outer))
    try:
        yield
    finally:
        _deadline.reset(token)


def checkpoint() -> None:
    """Stop here if the time limit has passed."""
    deadline = _deadline.get()
    if deadline is not None and monotonic() > deadline[0]:
        raise LimitExceeded(f"the time limit of {deadline[1]:g} s has passed")


def checked(items: Collection[Item]) -> Iterable[Item]:
    """The items, with a checkpoint before each if they are many."""
    return items if len(items) < _MANY else _with_checkpoints(items)


def _with_checkpoints(items: Iterable[Item]) -> Iterator[Item]:
    for item in items:
        checkpoint()
        yield item


def require_at_most(value: float, limit: int, what: str) -> None:
    """Raise `LimitExceeded`, naming `what`, unless `value` is within `limit`."""
    if value > limit:
        raise LimitExceeded(f"{what} is past the limit of {limit:,}")
