"""The sections k -> a(m*k + j) of a sequence, and its decomposition into m-fold hypergeometric terms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from math import gcd
from typing import NamedTuple

from gmpy2 import mpq

from ...linalg.systems import solve
from ...poly import dense
from ...poly.algebraic import past_roots
from ...poly.dense import ONE, ZERO, Dense, Scalar
from .hypergeometric import Family, Search
from .sequence import HolonomicSequence
from .term import HypergeometricTerm


def stride(sequence: HolonomicSequence) -> int:
    """The largest m for which the recurrence links only values whose indices agree modulo m."""
    shifts = [i for i, p in enumerate(sequence.polynomials) if p]
    return gcd(*[i - shifts[0] for i in shifts]) or 1


def section(sequence: HolonomicSequence, m: int, j: int) -> HolonomicSequence:
    """The sequence k -> a(m*k + j), for j >= 0."""
    operator, k = sequence.operator, sequence.operator.x.value
    if stride(sequence) % m == 0:
        low = dense.valuation(operator.coefficients)
        thinned, first = operator.like(operator.coefficients[low::m]).at(m * k + j - low), sequence.start + low
    else:
        # The remainders have poles only where the recurrence does not determine the next value.
        thinned = operator.relation_of(islice(operator.remainders(), 0, None, m)).at(m * k + j)
        first = sequence.determined_from - operator.order
    return HolonomicSequence(thinned.cleared(), max(0, -((j - first) // m)), lambda i: sequence[m * i + j])


def hypergeometric_decomposition(sequence: HolonomicSequence) -> list[HypergeometricTerm] | None:
    """The sequence as a sum of m-fold hypergeometric terms, each with its own m; None if there is no such sum.

    The sum is right wherever all terms have begun. A sequence that ends gets the one term zero, which says where.
    """
    m = stride(sequence)
    parts = [sequence] if m == 1 else [section(sequence, m, j) for j in range(m)]
    fits = []
    for part in parts:
        if (fit := _fit(part)) is None:
            return None
        fits.append(fit)
    first = max(m * fit.first + j for j, fit in enumerate(fits))
    terms = [
        term._replace(step=m * term.step, offset=m * term.offset + j)
        for j, (part, fit) in enumerate(zip(parts, fits))
        for term in _terms(part, fit, -((j - first) // m))
    ]
    return terms or [HypergeometricTerm(1, 0, first, ONE, ZERO)]


class _Fit(NamedTuple):
    """From the index `first` on, a sequence is the sum of the only solution in each family, with b(first) = 1."""

    first: int
    families: list[Family]


def _fit(sequence: HolonomicSequence) -> _Fit | None:
    """Two solutions that agree at as many regular indices as the order agree from there on."""
    low = dense.valuation(sequence.operator.coefficients)
    first, order = sequence.regular_from + low, sequence.operator.order - low
    if not any(sequence[first + i] for i in range(order)):
        return _Fit(first, [])
    search, families = Search(sequence.operator), []
    for algebraic in (False, True):
        if new := [family for m in range(1, order + 1) for family in search.families(m, algebraic, False)]:
            families += new
            first = max(first, *[family.start for family in families])
            if combination := _shortest(sequence, families, range(first, first + order)):
                return _Fit(first, combination)
    return None


def _shortest(sequence: HolonomicSequence, families: list[Family], indices: range) -> list[Family] | None:
    """The combination with the fewest terms, among those that prefer one m; a smaller m wins a tie."""
    columns = []
    for number, family in enumerate(families):
        m, base = len(family.quotients), _base_values(sequence, family, indices)
        for solution in family.basis:
            values = [b * dense.evaluate(solution[k % m], mpq(k)) for k, b in zip(indices, base)]
            columns.append((m, number, solution, values))
    results = []
    for preferred in sorted({column[0] for column in columns}):
        ordered = sorted(columns, key=lambda column: column[0] != preferred)
        weights = solve(sequence.field, [column[-1] for column in ordered], [sequence[k] for k in indices])
        if weights is None:
            return None
        totals: dict[int, list[Dense]] = {}
        for weight, (m, number, solution, _) in zip(weights, ordered):
            if weight:
                known = totals.get(number, [[]] * m)
                totals[number] = [dense.add(p, dense.scale(q, weight)) for p, q in zip(known, solution)]
        results.append([families[number]._replace(basis=[totals[number]]) for number in sorted(totals)])
    return min(results, key=lambda result: sum(bool(p) for family in result for p in family.basis[0]))


def _base_values(sequence: HolonomicSequence, family: Family, indices: range) -> list[Scalar]:
    """b at consecutive indices, scaled to 1 at the first."""
    values, m = [ONE], len(family.quotients)
    for k in indices[:-1]:
        values.append(values[-1] * sequence.field.substitute(family.quotients[k % m], sequence.operator.x, mpq(k)))
    return values


def _terms(sequence: HolonomicSequence, fit: _Fit, first: int) -> Iterator[HypergeometricTerm]:
    """A term for each family and residue, which starts at the index `first` or later, past the zeros of P."""
    field, k = sequence.field, sequence.operator.x
    for family in fit.families:
        m = len(family.quotients)
        for s, p in enumerate(family.basis[0]):
            if not p:
                continue
            along = dense.compose(p, [mpq(s), mpq(m)])
            start = past_roots(field, -((s - first) // m), along)
            ratio = field.polynomial(dense.shift(along, ONE), k) / field.polynomial(along, k)
            for i in range(s, s + m):
                ratio *= field.substitute(family.quotients[i % m], k, m * k.value + i)
            base = _base_values(sequence, family, range(fit.first, m * start + s + 1))[-1]
            yield HypergeometricTerm(m, s, start, ratio, base * dense.evaluate(along, mpq(start)))
