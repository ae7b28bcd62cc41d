"""The paper's FindRecursion."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from ...core.errors import DomainError, NotHolonomic
from ...core.expr import Expr, Symbol
from ...core.limits import MAX_ORDER, require_at_most
from ...poly.dense import ONE, ZERO, Scalar
from ..equations.difference import annihilator
from ..equations.regimes import FinerPeriod
from ..equations.tail import Tail
from ..equations.terms import Terms
from ..kernels.field import KernelField
from ..operators.ore import ShiftOperator

_LONGEST_DESCENT = 2000  # indices at which a recurrence is checked, to lower its start


def term_value(field: KernelField, term: Expr, n: Symbol, index: int) -> Scalar:
    """The exact value at one index. Raises `DomainError`, which names the index, where there is none."""
    return Terms(field, term, n)[index]


def first_undefined(field: KernelField, term: Expr, n: Symbol, first: int = 0) -> int | None:
    """The least index from `first` on at which the term is undefined; None if it is defined at all of them."""
    tail = Tail(field, n)
    while True:
        try:
            with suppress(DomainError):  # undefined again and again past the marks, where the values will show it
                for r in range(tail.period):
                    tail.read(term, r)
            break
        except FinerPeriod as finer:
            require_at_most(tail.period * finer.factor, MAX_ORDER, "the period of a term")
            tail = Tail(field, n, tail.period * finer.factor)
    period, terms = tail.period, Terms(field, term, n)
    suspects = {i for mark in tail.marks for i in range(period * (mark - 1), period * (mark + 2)) if i >= first}
    return next((i for i in sorted(suspects.union(range(first, first + period))) if not terms.is_defined(i)), None)


def term_recurrence(
    field: KernelField, term: Expr, n: Symbol, first: int = 0, max_order: int | None = None
) -> tuple[ShiftOperator, int]:
    """The least operator that annihilates the term, and the index, at least `first`, from which it provably does."""
    tail = Tail(field, n)
    field.expect_angles(term)
    while True:
        try:
            operator = annihilator(tail, partial(tail.read, term), max_order)
        except FinerPeriod as finer:
            require_at_most(tail.period * finer.factor, MAX_ORDER, "the period of a term")
            tail = Tail(field, n, tail.period * finer.factor, tail.keep_zeros)
            continue
        if operator is None:
            raise NotHolonomic(f"found no linear recurrence of order {max_order} or less")
        if operator.order or not tail.dropped_zeros:
            break
        tail = Tail(field, n, tail.period, True)
    if not operator.order:
        operator = operator.like([ZERO, ONE])
    terms, start = Terms(field, term, n), tail.start(first)
    while first < start <= first + _LONGEST_DESCENT and terms.is_defined(start - 1):
        if terms.residual(operator, start - 1):
            break
        start -= 1
    return operator, start
