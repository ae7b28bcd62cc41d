"""Sums of logarithms or exponentials over the roots of a polynomial that has no short real factors."""

from __future__ import annotations

from gmpy2 import mpq

from ...core.expr import Call, Expr, Symbol, add, factors_of
from ...core.heads import has_call, is_call
from ...core.substitution import fresh_symbol, substitute
from ...poly import dense
from ...poly.dense import ONE, ZERO, Dense, Scalar
from ...poly.fractions import Generator, common_denominator, support
from ...special.binders import RootSum
from ...special.exponential import E, log
from ..kernels.elementary import always
from ..kernels.field import KernelField
from ..truncated.expander import Composition, Expander, Plan

ROOT = Symbol("$r")


class RootSumExpander(Expander):
    """It also expands a RootSum whose terms are power series with coefficients rational in the root."""

    def _new_plan(self, call: Call) -> Plan:
        if not is_call(call, "RootSum"):
            return super()._new_plan(call)
        root, (polynomial, body), _ = call.head.split(call.args)

        def coefficients(n: int) -> Dense:
            terms = self.expand(body, mpq(n)).as_power_series()[0]
            return [self.field.from_expr(RootSum.join(root, [polynomial, self.field.to_expr(c)], ())) for c in terms]

        return Composition(coefficients, self.t)


def _in_root(field: KernelField, polynomial: Dense) -> Expr:
    coefficients = [field.to_expr(field.fraction(a)) for a in common_denominator(polynomial)[0]]
    return add(*[c * ROOT**i for i, c in enumerate(coefficients)])


def logarithms(field: KernelField, polynomial: Dense, x: Symbol) -> list[Scalar]:
    """A basis of the integrals, from 0, of the proper fractions with this irreducible denominator."""
    reverse = dense.monic(polynomial[::-1])
    p = _in_root(field, reverse)
    sums = [RootSum.join(ROOT, [p, ROOT**j * log(1 - ROOT * x)], ()) for j in range(len(reverse) - 1)]
    for j, e in enumerate(sums):
        if e not in field.known:
            slope, g = field.from_expr(RootSum.join(ROOT, [p, ROOT ** (j + 1) / (ROOT * x - 1)], ())), field.adjoin(e)
            field.known[e] = g.value
            field.link([g], field.from_expr(x), always(slope))
    return [field.known[e] for e in sums]


def exponential(field: KernelField, polynomial: Dense, u: Scalar) -> Expr:
    """The sum of exp(r*u) over the roots r of a monic polynomial. Its derivatives in u become kernels."""
    p = _in_root(field, polynomial)
    sums = [RootSum.join(ROOT, [p, ROOT**j * E ** (ROOT * field.to_expr(u))], ()) for j in range(len(polynomial) - 1)]
    if sums[0] not in field.known:
        generators = [field.adjoin(e) for e in sums]
        field.known.update({g.expr: g.value for g in generators})
        field.link(generators, u, always(-field.sum(c * g.value for c, g in zip(polynomial, generators))))
    return sums[0]


def joined(field: KernelField, value: Scalar, x: Symbol) -> Scalar:
    """value with the RootSums over one polynomial, where their weights are proportional, as one."""
    families: dict[tuple[Expr, Expr], list[tuple[Generator, Expr]]] = {}
    for g in field.generators_in(support(value) & field.mask_of(x)):
        if is_call(g.expr, "RootSum"):
            polynomial, body = g.expr.head.split(g.expr.args)[1]
            function = next(f for f in factors_of(body) if x in f.free_symbols)
            families.setdefault((polynomial, function), []).append((g, body / function))
    for (polynomial, function), members in families.items():
        weights = [field.partial(value, g) for g, _ in members]
        total = field.sum(w * field.from_expr(power) for w, (_, power) in zip(weights, members)) / weights[0]
        if not field.depends_on(total, x):
            scale, whole = _one_sum(field, polynomial, total, function)
            value += weights[0] * scale * whole - field.sum(w * g.value for w, (g, _) in zip(weights, members))
    return value


def _one_sum(field: KernelField, polynomial: Expr, weight: Scalar, function: Expr) -> tuple[Scalar, Scalar]:
    """The RootSum of weight*function as a constant times a kernel, with a power of the root as weight if possible."""
    root = field.symbol(ROOT)
    modulus, target = (field.coefficients(p, root) for p in (field.from_expr(polynomial), weight))
    scale, shortest = ONE, field.to_expr(weight)
    for j in range(2 * len(modulus), -1, -1):
        power = dense.divide([*[ZERO] * j, ONE], modulus)[1]
        if dense.monic(power) == dense.monic(target):
            scale, shortest = target[-1] / power[-1], ROOT**j
    return scale, field.adjoin(RootSum.join(ROOT, [polynomial, shortest * function], ())).value


def with_root_named(e: Expr, *others: Expr) -> Expr:
    """e with a letter for the root that is free in it and in the others."""
    letter = fresh_symbol("r s w", e, *others)

    def visit(node: Expr) -> Expr:
        if is_call(node, "RootSum") and (split := node.head.split(node.args))[0] == ROOT:
            return RootSum.join(letter, [substitute(part, {ROOT: letter}) for part in split[1]], ())
        return node.rebuild([visit(arg) for arg in node.args]) if has_call(node, "RootSum") else node

    return visit(e)
