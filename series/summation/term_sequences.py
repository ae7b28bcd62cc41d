"""The values and the recurrence of any term, which may hold sums and products."""

from __future__ import annotations

from ...core.expr import Expr, Symbol
from ...poly.dense import Scalar
from ..equations import sequences
from ..equations.terms import Terms
from ..kernels.field import KernelField
from ..operators.ore import ShiftOperator
from ..recurrences.sequence import HolonomicSequence
from .natural import with_natural_bounds
from .reader import SummingTail


def terms_from(field: KernelField, term: Expr, n: Symbol, first: int) -> Terms:
    """The exact values of a term from an index on. The field must have n among its integers."""
    return Terms(field, with_natural_bounds(term, n, first), n)


def term_value(field: KernelField, term: Expr, n: Symbol, index: int) -> Scalar:
    """The exact value at one index. Raises `DomainError`, which names the index, where there is none."""
    return terms_from(field, term, n, index)[index]


def first_undefined(field: KernelField, term: Expr, n: Symbol, first: int = 0) -> int | None:
    """The least index from `first` on at which the term is undefined; None if it is defined at all of them."""
    return sequences.first_undefined(SummingTail, terms_from(field, term, n, first), first)


def term_recurrence(field: KernelField, term: Expr, n: Symbol, first: int = 0) -> tuple[ShiftOperator, int]:
    """The least operator that annihilates the term, and the index, at least `first`, from which it provably does."""
    return sequences.least_recurrence(SummingTail, terms_from(field, term, n, first), first)


def term_sequence(term: Expr, n: Symbol, first: int) -> HolonomicSequence:
    """The values of a term at first, first + 1, ..., counted from 0. Raises `DomainError` if one is undefined."""
    field = KernelField(integers=(n,))
    field.expect_angles(term)
    terms = terms_from(field, term, n, first)
    if (undefined := first_undefined(field, term, n, first)) is not None:
        terms[undefined]  # raises DomainError, with the index and the cause
    operator, start = term_recurrence(field, term, n, first)
    moved = operator.at(operator.x.value + first).cleared()
    return HolonomicSequence(moved, start - first, lambda i: terms[i + first])
